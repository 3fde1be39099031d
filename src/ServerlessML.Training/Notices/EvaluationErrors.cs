using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Notices;

/// <summary>Why a version cannot be measured on some files.</summary>
internal static class EvaluationErrors
{
    public static Notice NoRowToMeasure(IEnumerable<Notice> warnings) => new(
        "noRowToMeasure",
        $"No row is left to measure the version on. {string.Join(' ', warnings.Select(warning => warning.Text))}");
}
