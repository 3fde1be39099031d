using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Notices;

/// <summary>What makes a version's figures on some files mislead.</summary>
internal static class EvaluationWarnings
{
    private const string Flattered = "so these figures flatter it. Measure it on rows that it has not seen.";

    public static Notice TrainedOnFiles(IReadOnlyList<string> files) => new(
        "trainedOnFiles",
        new { files = Bounded.List(files) },
        $"This version was trained on {Wording.List(files)}, {Flattered}");

    public static Notice TrainedOnRows(double share) => new(
        "trainedOnRows",
        new { share },
        $"This version was trained on about {Wording.Percent(share)} of these rows, {Flattered}");

    public static Notice NewLabels(string column, IReadOnlyList<string> labels, string countedAs) => new(
        "newLabels",
        new { column, labels = Bounded.List(labels), countedAs = Bounded.Text(countedAs) },
        $"Training never met {Wording.Quote(labels)} in {Wording.Quote(column)}. "
        + $"By the recipe, those rows count as {Wording.Quote(countedAs)}.");

    public static Notice UnknownLabels(int rows, RowExample first) => new(
        "unknownLabels",
        new { rows, first },
        $"Set aside {Wording.Count(rows, "row")} with a label that the version never met and cannot predict, so the "
        + $"figures leave them out. The first is {first}.");
}
