using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Runs;

/// <summary>The orchestrator's input.</summary>
/// <param name="Settle">Zero when the caller has waited itself, and will also notice later changes.</param>
/// <param name="Staged">The caller has recorded the plan, whose files are not among the drops yet.</param>
internal sealed record RunRequest(ModelName Model, string Id, TimeSpan Settle, bool Staged = false);

/// <summary>
/// Every activity's input. It only points into the store, so an engine's history holds no user's data.
/// </summary>
/// <param name="Owner">The orchestration that asks.</param>
/// <param name="Index">Which file or candidate.</param>
/// <param name="Error">For <see cref="ActivityNames.Fail"/>, what went wrong.</param>
internal sealed record Step(RunRequest Request, string Owner, int Index = 0, string? Error = null);

/// <summary>Every activity's output.</summary>
/// <param name="Over">The run has ended, and its record says how.</param>
/// <param name="Count">How many files or candidates there are to fan out over.</param>
/// <param name="Successor">The run that the drops call for instead.</param>
internal sealed record StepResult(bool Over = false, int Count = 0, string? Successor = null);

internal static class ActivityNames
{
    public const string Begin = "BeginRun";
    public const string Ingest = "IngestFile";
    public const string Prepare = "PrepareRun";
    public const string Train = "TrainCandidate";
    public const string Conclude = "ConcludeRun";
    public const string Fail = "FailRun";

    public static IReadOnlyList<string> All { get; } = [Begin, Ingest, Prepare, Train, Conclude, Fail];
}
