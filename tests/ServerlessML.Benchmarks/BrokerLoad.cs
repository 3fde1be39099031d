using System.Diagnostics;
using System.Text;
using System.Text.Json;
using MathNet.Numerics.Statistics;
using ServerlessML.Azure.Queues;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Testing;
using ServerlessML.Testing.ServiceBus;

namespace ServerlessML.Benchmarks;

/// <summary>
/// Runs <c>serve</c> as its own process against the test broker, which shares the machine's cores with it.
/// </summary>
internal static class BrokerLoad
{
    private const int WarmUp = 10_000;
    private const int Backlog = 30_000;
    private const int SteadyRate = 500;
    private const int SteadySeconds = 15;

    /// <returns>
    /// Messages a second while a backlog drains, then the steady rate, and at that rate the median and the 99th
    /// percentile of the milliseconds from send to escalation.
    /// </returns>
    public static async Task<double[]> MeasureAsync(string store, string[] lines)
    {
        using var broker = new TestBroker();
        await using var bus = BusConnection.Open(broker.ConnectionString);
        var tool = typeof(Cli.CommandLine).Assembly.Location;
        using var serve =
            new ChildProcess(new("dotnet", [tool, "serve", "--store", store, "--bus", broker.ConnectionString]));

        var sentAt = new Dictionary<string, DateTime>();
        async Task SendAsync(string phase, int first, int count)
        {
            // The lines carry no id, so each result takes the bus's.
            var batch = Enumerable.Range(first, count)
                .Select(
                    place => new BusMessage($"{phase}-{place}", Encoding.UTF8.GetBytes(lines[place % lines.Length])))
                .ToList();
            batch.ForEach(message => sentAt[message.MessageId] = DateTime.UtcNow);
            await bus.SendAsync(QueueNames.Incoming, batch, CancellationToken.None);
        }

        Task DrainAsync() =>
            Eventually.TrueAsync(() => broker.Scores.Count == sentAt.Count, "every message has a result");

        await SendAsync("warm", 0, WarmUp);
        await DrainAsync();

        var clock = Stopwatch.StartNew();
        await SendAsync("backlog", 0, Backlog);
        await DrainAsync();
        var sustained = Backlog / clock.Elapsed.TotalSeconds;

        const int ticksInSecond = 50;
        using var ticks = new PeriodicTimer(TimeSpan.FromSeconds(1.0 / ticksInSecond));
        for (var sent = 0; sent < SteadyRate * SteadySeconds
            && await ticks.WaitForNextTickAsync(); sent += SteadyRate / ticksInSecond)
        {
            await SendAsync("steady", sent, SteadyRate / ticksInSecond);
        }

        await DrainAsync();
        var delays = (
            from escalation in broker.Escalations.Messages
            let id = JsonElement.Parse(escalation.Body).GetProperty("id").GetString()!
            where id.StartsWith("steady", StringComparison.Ordinal)
            select (escalation.EnqueuedAt - sentAt[id]).TotalMilliseconds).ToList();
        return [sustained, SteadyRate, delays.Median(), delays.Quantile(0.99)];
    }
}
