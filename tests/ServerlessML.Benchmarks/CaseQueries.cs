using System.Diagnostics;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Cases.Sqlite;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Benchmarks;

/// <summary>Times what the console and the monitor ask of a folder store's cases.</summary>
internal static class CaseQueries
{
    private const int Pages = 200;

    /// <returns>
    /// Wall and CPU milliseconds of each: the first inbox page in this process, a later page, and 250,000 summaries.
    /// </returns>
    public static async Task<double[]> MeasureAsync(string store, ModelName model)
    {
        using var cases = new SqliteCaseStore(store, TimeProvider.System);
        var inbox = new Inbox(cases, TimeProvider.System);
        var query = new CaseQuery(CaseState.Open);
        return
        [
            .. await TimeAsync(ReadNextPageAsync, repeats: 1),
            .. await TimeAsync(ReadNextPageAsync, Pages),
            .. await TimeAsync(ReadSummariesAsync, repeats: 1),
        ];

        async Task ReadNextPageAsync()
        {
            var page = await inbox.ReadPageAsync(model, query, CancellationToken.None);
            query = query with { After = page.Next ?? throw new InvalidOperationException("The inbox is too short.") };
        }

        async Task ReadSummariesAsync()
        {
            var summaries = cases.ReadSummariesAsync(model, CancellationToken.None).Take(ICaseStore.SummariesKept);
            ArgumentOutOfRangeException.ThrowIfLessThan(await summaries.CountAsync(), ICaseStore.SummariesKept);
        }
    }

    private static async Task<double[]> TimeAsync(Func<Task> work, int repeats)
    {
        var cpuBefore = Environment.CpuUsage.TotalTime;
        var start = Stopwatch.GetTimestamp();
        for (var repeat = 0; repeat < repeats; repeat++)
        {
            await work();
        }

        var cpu = Environment.CpuUsage.TotalTime - cpuBefore;
        return [Stopwatch.GetElapsedTime(start).TotalMilliseconds / repeats, cpu.TotalMilliseconds / repeats];
    }
}
