using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Notices;

/// <summary>What is odd about a run's files as a set.</summary>
internal static class RunWarnings
{
    public static Notice RetrainingFailed(string cause) =>
        new("retrainingFailed", new { cause }, $"Retraining failed, and the live version stays. {cause}");

    public static Notice DuplicateFile(string file) =>
        new("duplicateFile", new { file }, $"{file} holds the same bytes as another file, so it was left out.");
}
