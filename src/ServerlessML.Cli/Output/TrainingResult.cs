using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Runs;

namespace ServerlessML.Cli.Output;

/// <param name="Unchanged">The version was there before the call.</param>
internal sealed record TrainingResult(RunRecord Run, VersionRecord Version, bool Unchanged);
