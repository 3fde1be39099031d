using Microsoft.Extensions.Logging;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Pipeline.Telemetry;

namespace ServerlessML.Pipeline.Cases;

/// <summary>
/// Where cases wait for the database: in the store, or on the queue <c>cases</c> when the store is away too, as it is
/// in an outage of a whole storage account. Any number of processes may drain it, since recording twice is harmless.
/// </summary>
/// <param name="bus">Null for a command that has none.</param>
internal sealed class CaseSpool(ICaseStore cases, IStore store, IBus? bus, TimeProvider time, ILogger logger)
{
    private static readonly TimeSpan ReceiveTimeout = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan DrainInterval = TimeSpan.FromSeconds(10);

    public Task StoreAsync(CaseBatch batch, CancellationToken cancellation)
    {
        // The names sort in the order of spooling.
        var path = $"{StorePaths.SpooledCases}/{time.GetUtcNow().UtcTicks}-{Guid.NewGuid():N}.json";
        return store.WriteAsync(path, batch.ToBytes(), cancellation);
    }

    /// <exception cref="IOException">The bus did not take them all.</exception>
    public async Task QueueAsync(CaseBatch batch, CancellationToken cancellation)
    {
        var messages = batch.Cases
            .Select(waiting => new BusMessage($"{Guid.NewGuid():N}", (batch with { Cases = [waiting] }).ToBytes()))
            .ToList();
        if (bus is null || messages.Exists(message => message.Body.Length > BusMessage.MaxBodyBytes))
        {
            throw new IOException(CaseErrors.NowhereToWait.Text);
        }

        await bus.SendAsync(QueueNames.Cases, messages, cancellation);
    }

    /// <summary>Records all that waits.</summary>
    /// <exception cref="IOException">The store, the bus or the database is away.</exception>
    public async Task DrainAsync(CancellationToken cancellation)
    {
        // The store is tried first. Taking messages while it is away would use up their deliveries.
        await RecordStoredAsync(cancellation);
        while (await TryStoreQueuedAsync(cancellation))
        {
            await RecordStoredAsync(cancellation);
        }
    }

    /// <summary>As <see cref="DrainAsync"/>, but a failure is only logged.</summary>
    public async Task TryDrainAsync(CancellationToken cancellation)
    {
        try
        {
            await DrainAsync(cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            logger.CasesStaySpooled(Faults.Describe(error));
        }
    }

    public async Task KeepDrainingAsync(CancellationToken cancellation)
    {
        while (true)
        {
            await TryDrainAsync(cancellation);
            await Task.Delay(DrainInterval, time, cancellation);
        }
    }

    private async Task RecordStoredAsync(CancellationToken cancellation)
    {
        foreach (var file in await store.ListAsync(StorePaths.SpooledCases, cancellation))
        {
            try
            {
                if (await store.ReadAsync(file.Path, cancellation) is { } stored)
                {
                    var batch = CaseBatch.Parse(file.Path, stored.Content);
                    await cases.RecordAsync(batch.Model, batch.Cases, cancellation);
                    await store.DeleteAsync(file.Path, cancellation);
                }
            }
            catch (UnreadableException damage)
            {
                // It stays for someone to look at, and holds up no other.
                logger.CasesStaySpooled(damage.Message);
            }
        }
    }

    /// <summary>Moves one delivery from the queue to the store.</summary>
    /// <returns>False when the queue is empty, or there is none.</returns>
    private async Task<bool> TryStoreQueuedAsync(CancellationToken cancellation)
    {
        if (bus is null
            || await bus.ReceiveIfExistsAsync(QueueNames.Cases, ReceiveTimeout, cancellation) is not { } held)
        {
            return false;
        }

        await held.HandleAsync(messages => StoreMessagesAsync(messages, cancellation));
        return true;
    }

    private async Task StoreMessagesAsync(IReadOnlyList<BusMessage> messages, CancellationToken cancellation)
    {
        List<NewCase> queued = [];
        foreach (var message in messages)
        {
            try
            {
                var batch = CaseBatch.Parse(QueueNames.Cases, message.Body.Span);
                queued.AddRange(batch.Cases.Select(waiting => new NewCase(batch.Model, waiting)));
            }
            catch (UnreadableException)
            {
                // A later release may have written it, and will find it in the store.
                var path = $"{StorePaths.SpooledCases}/{Hash.Checksum(message.Body.Span)}.json";
                await store.WriteAsync(path, message.Body, cancellation);
            }
        }

        foreach (var batch in CaseBatch.ByModel(queued))
        {
            await StoreAsync(batch, cancellation);
        }
    }
}
