using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Runs;

/// <param name="Owner">The orchestration that began it.</param>
/// <param name="WasInterrupted">Whether it failed for a passing cause, and so is worth another try.</param>
internal sealed record Run(RunRecord Record, RunPlan Plan, string Owner, bool WasInterrupted = false) : Document;
