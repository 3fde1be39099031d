namespace ServerlessML.Pipeline.Queues;

/// <summary>Operations that any bus gets from the members of <see cref="IBus"/> and <see cref="IDelivery"/>.</summary>
internal static class BusExtensions
{
    /// <summary>For a queue that an older bus lacks, which then counts as empty.</summary>
    public static async Task<IDelivery?> ReceiveIfExistsAsync(
        this IBus bus, string queue, TimeSpan wait, CancellationToken cancellation)
    {
        try
        {
            return await bus.ReceiveAsync(queue, wait, cancellation);
        }
        catch (QueueNotFoundException)
        {
            return null;
        }
    }

    /// <summary>Completes the messages when the handler returns, and gives them back when it throws.</summary>
    public static async Task HandleAsync(this IDelivery delivery, Func<IReadOnlyList<BusMessage>, Task> handle)
    {
        try
        {
            await handle(delivery.Messages);
        }
        catch
        {
            await delivery.AbandonAsync(CancellationToken.None);
            throw;
        }

        await delivery.CompleteAsync(CancellationToken.None);
    }
}
