using ServerlessML.Pipeline.Telemetry;

namespace ServerlessML.Pipeline.Runs.Attempts;

internal static class BestEffort
{
    /// <summary>For a write that must neither fail the work nor hold up a stop for long.</summary>
    public static async Task WriteAsync(Func<CancellationToken, Task> write, TimeSpan timeout)
    {
        using var patience = new CancellationTokenSource(timeout);
        try
        {
            await write(patience.Token);
        }
        catch (Exception error) when (Faults.IsOutage(error) || error is OperationCanceledException)
        {
            // The work goes on, and meets the outage itself if it lasts.
        }
    }
}
