using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Notices;

/// <summary>Why a model cannot predict for a file.</summary>
internal static class PredictionErrors
{
    public static Notice NoModelColumns(
        string file, IReadOnlyList<string> expected, IReadOnlyList<string> found) => new(
        "noModelColumns",
        new { file, expected = Bounded.List(expected), found = Bounded.List(found) },
        $"{file} has none of the model's columns, which are {Wording.Quote(expected)}. "
        + $"Its own are {Wording.Quote(found)}.");
}
