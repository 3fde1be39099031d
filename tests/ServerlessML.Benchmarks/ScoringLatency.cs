using System.Diagnostics;
using System.Text;
using MathNet.Numerics.Statistics;
using Microsoft.Extensions.Logging.Abstractions;
using ServerlessML.Pipeline.Scoring;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Benchmarks;

/// <summary>
/// Times single messages, from the bytes of one to the bytes of its result. A mean would hide the tail.
/// </summary>
internal static class ScoringLatency
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(3);

    /// <returns>The median and the 99th percentile in microseconds, and the share escalated.</returns>
    public static async Task<double[]> MeasureAsync(string store, string[] messages)
    {
        var time = TimeProvider.System;
        var scorer = new MessageScorer(new LiveModels(new FolderStore(store, time), time, NullLogger.Instance));
        var bodies = Array.ConvertAll(messages, Encoding.UTF8.GetBytes);
        var warmUpStart = time.GetTimestamp();
        for (var index = 0; time.GetElapsedTime(warmUpStart) < WarmUp; index++)
        {
            await scorer.ScoreAsync(bodies[index % bodies.Length], fallbackId: null, CancellationToken.None);
        }

        var microseconds = new List<double>(bodies.Length);
        var escalated = 0.0;
        foreach (var body in bodies)
        {
            var start = Stopwatch.GetTimestamp();
            var scored = await scorer.ScoreAsync(body, fallbackId: null, CancellationToken.None);
            microseconds.Add((Stopwatch.GetTimestamp() - start) * 1e6 / Stopwatch.Frequency);
            if (!scored.IsScored)
            {
                throw new InvalidOperationException("A message was not scored.");
            }

            escalated += scored.Escalate ? 1 : 0;
        }

        return [microseconds.Median(), microseconds.Quantile(0.99), escalated / bodies.Length];
    }
}
