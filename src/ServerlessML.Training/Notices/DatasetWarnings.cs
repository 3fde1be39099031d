using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Notices;

/// <summary>Which rows of the files are not in the data set, and why.</summary>
internal static class DatasetWarnings
{
    public static Notice UnreadableRows(int rows, RowExample first) => new(
        "unreadableRows",
        new { rows, first },
        $"Rejected {Wording.Count(rows, "row")} that could not be read. The first is {first}.");

    public static Notice UnlabelledRows(int rows, RowExample first) => new(
        "unlabelledRows",
        new { rows, first },
        $"Set aside {Wording.Count(rows, "row")} without a label. The first is {first}.");

    public static Notice IncompleteRows(int rows, RowExample first) => new(
        "incompleteRows",
        new { rows, first },
        $"Dropped {Wording.Count(rows, "row")} with a missing value, as the recipe asks. The first is {first}.");

    public static Notice ZeroWeightRows(int rows, RowExample first) => new(
        "zeroWeightRows",
        new { rows, first },
        $"Set aside {Wording.Count(rows, "row")} with a weight of 0. The first is {first}.");

    public static Notice SupersededRows(int rows) =>
        new("supersededRows", new { rows }, $"A newer file replaced {Wording.Count(rows, "row")} with the same id.");

    public static Notice SampledRows(double fraction, long rows) => new(
        "sampledRows",
        new { fraction, rows },
        $"To keep memory bounded, a sample of about {Wording.Percent(fraction)} of the {Wording.Count(rows, "row")} "
        + "was used. With fewer columns, more rows fit.");
}
