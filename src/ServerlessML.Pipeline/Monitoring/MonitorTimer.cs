using Microsoft.Extensions.Logging;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Runs.Orchestration;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Pipeline.Telemetry;

namespace ServerlessML.Pipeline.Monitoring;

/// <summary>Turns the loop for <c>serve</c>, again and again.</summary>
internal sealed class MonitorTimer(
    ReviewLoop loop, IRunEngine engine, TimeSpan interval, TimeProvider time, ILogger logger)
{
    // A pause is at least this many times as long as the turn before it, so that scoring keeps most of the machine.
    private const int PauseFactor = 10;

    // Where reading is billed, the interval is that of the Functions app's timer.
    private static readonly TimeSpan BilledInterval = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan FreeInterval = TimeSpan.FromSeconds(5);

    public static MonitorTimer Create(
        IStore store, ICaseStore cases, IRunEngine engine, TimeProvider time, ILogger logger)
    {
        var interval = store.ListingIsBilled ? BilledInterval : FreeInterval;
        return new MonitorTimer(new ReviewLoop(store, cases, time, logger), engine, interval, time, logger);
    }

    public async Task RunAsync(CancellationToken cancellation)
    {
        while (true)
        {
            var start = time.GetTimestamp();
            try
            {
                await loop.TurnAllAsync(request => engine.ScheduleAsync(request, cancellation), cancellation);
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                logger.ModelsUnlisted(Faults.Describe(error));
            }

            var pause = PauseFactor * time.GetElapsedTime(start);
            await Task.Delay(pause > interval ? pause : interval, time, cancellation);
        }
    }
}
