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
    // However long a turn takes, scoring keeps most of the machine.
    private const int PausePerTurn = 10;

    public static MonitorTimer Create(
        IStore store, ICaseStore cases, IRunEngine engine, TimeProvider time, ILogger logger)
    {
        // Where reading is billed, the interval is that of the Functions app's timer.
        var interval = store.ListingIsBilled ? TimeSpan.FromMinutes(5) : TimeSpan.FromSeconds(5);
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

            var pause = PausePerTurn * time.GetElapsedTime(start);
            await Task.Delay(pause > interval ? pause : interval, time, cancellation);
        }
    }
}
