using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Runs.Attempts;
using ServerlessML.Scoring.Models;

namespace ServerlessML.Cli.Hosting;

/// <summary>
/// On a small table, half of a run goes on loading and compiling code at its first use, on one core. One part of that
/// is the JSON metadata of what a run stores, so another core builds that meanwhile.
/// </summary>
internal static class WarmUp
{
    public static void StartForTraining() => _ = Task.Run(() =>
    {
        // In the order in which a run needs them.
        _ = RegistryJson.Default.Catalog;
        _ = RunJson.Default.Run;
        _ = AttemptJson.Default.AttemptRecord;
        _ = RunJson.Default.IngestRecord;
        _ = ModelJson.Default.Model;
        _ = RegistryJson.Default.VersionRecord;
    });
}
