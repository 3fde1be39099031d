using ServerlessML.Scoring.Notices;
using static ServerlessML.Scoring.Notices.Wording;

namespace ServerlessML.Training.Notices;

internal enum TimeShortage
{
    Missing,
    TooFewTimes,
    OneLabel,
}

/// <summary>Where rows could not be split as asked, or a random split will flatter the model.</summary>
internal static class SplitWarnings
{
    public static Notice TooLittleTime(string column, TimeShortage cause)
    {
        var shortage = cause switch
        {
            TimeShortage.Missing => $"most rows have no {Quote(column)}",
            TimeShortage.TooFewTimes =>
                $"the rows, or their groups, end at too few different values of {Quote(column)}",
            _ => $"in the order of {Quote(column)}, the oldest or the newest rows all have one label",
        };
        return new(
            "tooLittleTime",
            new { column, cause },
            $"The rows were split at random and not by \"time\", because {shortage}. "
            + "The figures may not hold for later rows.");
    }

    public static Notice TooFewGroupsToHoldOut(string column, int groups) => new(
        "tooFewGroupsToHoldOut",
        new { column, groups },
        $"{Quote(column)} makes only {Count(groups, "group")}, too few to hold some out. "
        + "The figures are cross-validated on all of them, with each group kept whole.");

    public static Notice LabelMovesWithTime(string column, LabelShift shift) => new(
        "labelMovesWithTime",
        new { column, shift },
        $"The label moves with {Quote(column)}: {Describe(shift, $"from {shift.Where}")}. A random split hides that, "
        + $"so the figures may not hold for later rows. If it says when a row arose, add \"time\": \"{column}\" to the "
        + "recipe, or use --time.");

    public static Notice LabelMovesWithFile(LabelShift shift) => new(
        "labelMovesWithFile",
        new { file = shift.Where, shift },
        $"The label depends on the file: {Describe(shift, $"in {shift.Where}")}. The model may learn whatever tells "
        + "that file's rows apart, such as their dates, and fail on later rows. If it is a filtered export, replace it "
        + "with a whole one; if the world has changed, name a column as the recipe's \"time\".");

    private static string Describe(LabelShift shift, string where) => shift.Label is null
        ? $"its mean is {Quantity(shift.Mean)} {where}, and {Quantity(shift.MeanElsewhere)} elsewhere"
        : $"{Quote(shift.Label)} is {Percent(shift.Mean)} of the rows {where}, "
            + $"and {Percent(shift.MeanElsewhere)} of the others";
}

/// <summary>A part of the rows whose labels differ from the rest.</summary>
/// <param name="Where">A file's name, or a span of time.</param>
/// <param name="Label">The class whose share the means are; null for regression.</param>
internal sealed record LabelShift(string Where, string? Label, double Mean, double MeanElsewhere);
