using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Text;
using Azure.Messaging.ServiceBus;
using ServerlessML.Azure.Notices;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Azure.Queues;

/// <summary>The queues in a Service Bus namespace.</summary>
internal sealed class AzureBus(ServiceBusClient client) : IBus
{
    public const int BatchSize = 250;

    private static readonly TimeSpan MinWait = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan PeekInterval = TimeSpan.FromMilliseconds(500);

    private readonly ConcurrentDictionary<string, ServiceBusSender> _senders = new();
    private readonly ConcurrentDictionary<string, ServiceBusReceiver> _receivers = new();

    public Task SendAsync(string queue, IReadOnlyList<BusMessage> messages, CancellationToken cancellation)
    {
        var sender = _senders.GetOrAdd(queue, client.CreateSender);
        return GuardAsync(queue, SendAllAsync);

        async Task<int> SendAllAsync()
        {
            var sent = 0;
            while (sent < messages.Count)
            {
                using var batch = await sender.CreateMessageBatchAsync(cancellation);
                while (sent < messages.Count && batch.TryAddMessage(ToServiceBus(messages[sent])))
                {
                    sent++;
                }

                if (batch.Count == 0)
                {
                    var bytes = messages[sent].Body.Length;
                    throw new InputException(BusErrors.TooLargeForQueue(queue, bytes, batch.MaxSizeInBytes));
                }

                await sender.SendMessagesAsync(batch, cancellation);
            }

            return sent;
        }
    }

    public async Task<IDelivery?> ReceiveAsync(string queue, TimeSpan wait, CancellationToken cancellation)
    {
        var receiver = _receivers.GetOrAdd(queue, client.CreateReceiver);
        wait = wait > MinWait ? wait : MinWait;
        var locked = await GuardAsync(queue, () => receiver.ReceiveMessagesAsync(BatchSize, wait, cancellation));
        return locked.Count > 0 ? new Delivery(this, receiver, locked) : null;
    }

    public async IAsyncEnumerable<BusMessage> PeekAsync(
        string queue, bool follow, [EnumeratorCancellation] CancellationToken cancellation)
    {
        var receiver = _receivers.GetOrAdd(queue, client.CreateReceiver);
        long sequence = 1;
        while (true)
        {
            var page = await GuardAsync(queue, () => receiver.PeekMessagesAsync(BatchSize, sequence, cancellation));
            foreach (var message in page)
            {
                sequence = message.SequenceNumber + 1;
                yield return FromServiceBus(message);
            }

            if (page.Count == 0)
            {
                if (!follow)
                {
                    yield break;
                }

                await Task.Delay(PeekInterval, cancellation);
            }
        }
    }

    public ValueTask DisposeAsync() => client.DisposeAsync();

    private static ServiceBusMessage ToServiceBus(BusMessage message) =>
        new(message.Body) { MessageId = message.MessageId, ContentType = "application/json" };

    private static BusMessage FromServiceBus(ServiceBusReceivedMessage message) =>
        new(message.MessageId ?? $"{message.SequenceNumber}", BodyOf(message), message.EnqueuedTime);

    // Some AMQP clients send text as a value, on which the Body property throws and so would harm the whole batch.
    private static ReadOnlyMemory<byte> BodyOf(ServiceBusReceivedMessage message)
    {
        var body = message.GetRawAmqpMessage().Body;
        if (body.TryGetData(out _))
        {
            return message.Body;
        }

        body.TryGetValue(out var value);
        return value switch
        {
            string text => Encoding.UTF8.GetBytes(text),
            byte[] bytes => bytes,
            _ => [],
        };
    }

    private Task<T> GuardAsync<T>(string queue, Func<Task<T>> call) =>
        BusFaults.GuardAsync(client.FullyQualifiedNamespace, queue, call);

    private sealed class Delivery(
        AzureBus bus, ServiceBusReceiver receiver, IReadOnlyList<ServiceBusReceivedMessage> locked) : IDelivery
    {
        public IReadOnlyList<BusMessage> Messages { get; } = [.. locked.Select(FromServiceBus)];

        public Task CompleteAsync(CancellationToken cancellation) =>
            SettleAllAsync(message => receiver.CompleteMessageAsync(message, cancellation));

        public Task AbandonAsync(CancellationToken cancellation) =>
            SettleAllAsync(message => receiver.AbandonMessageAsync(message, null, cancellation));

        private Task<bool[]> SettleAllAsync(Func<ServiceBusReceivedMessage, Task> settle)
        {
            return bus.GuardAsync(receiver.EntityPath, () => Task.WhenAll(locked.Select(TrySettleAsync)));

            async Task<bool> TrySettleAsync(ServiceBusReceivedMessage message)
            {
                try
                {
                    await settle(message);
                    return true;
                }
                catch (ServiceBusException lapsed) when (lapsed.Reason == ServiceBusFailureReason.MessageLockLost)
                {
                    // It comes again, and its results are then dropped as repeats.
                    return false;
                }
            }
        }
    }
}
