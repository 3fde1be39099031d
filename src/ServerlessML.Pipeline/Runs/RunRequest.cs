using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Runs;

/// <summary>The orchestrator's input.</summary>
/// <param name="Settle">
/// How long to wait for more files. Zero when the caller has waited itself, and will also notice later changes.
/// </param>
/// <param name="Staged">The caller has recorded the plan, whose files are not among the drops yet.</param>
internal sealed record RunRequest(ModelName Model, string Id, TimeSpan Settle, bool Staged = false);
