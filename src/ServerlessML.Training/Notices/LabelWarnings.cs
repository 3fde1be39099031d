using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Notices;

/// <summary>What was assumed about the values of the target column.</summary>
internal static class LabelWarnings
{
    public static Notice OthersAreNegative(string column, string positive, IReadOnlyList<string> negatives) => new(
        "otherLabelsAreNegative",
        new { column, positive = Bounded.Text(positive), negatives = Bounded.List(negatives) },
        $"In {Wording.Quote(column)}, every label but {Wording.Quote(positive)} counts as negative: "
        + $"{Wording.Quote(negatives)}.");

    public static Notice InferredPositiveClass(string column, string positive, string negative) => new(
        "inferredPositiveClass",
        new { column, positive = Bounded.Text(positive), negative = Bounded.Text(negative) },
        $"{Wording.Quote(positive)} was taken as the positive class of {Wording.Quote(column)}, being no more common "
        + $"than {Wording.Quote(negative)}. To choose, use --positive or \"positive\" in a recipe.");

    public static Notice IntegersAsClasses(string column, int distinct) => new(
        "integersAsClasses",
        new { column, distinct },
        $"The {distinct} whole numbers in {Wording.Quote(column)} were taken as classes. "
        + "If they are not, set \"task\": \"regression\" in a recipe.");

    public static Notice IntegersAsQuantities(string column, int distinct) => new(
        "integersAsQuantities",
        new { column, distinct },
        $"The {distinct} whole numbers in {Wording.Quote(column)} were taken as quantities, for regression. "
        + "If they are not, set \"task\": \"multiclass\" in a recipe.");
}
