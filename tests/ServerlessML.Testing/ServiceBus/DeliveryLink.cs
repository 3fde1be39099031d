using Amqp;
using Amqp.Framing;
using Amqp.Listener;

namespace ServerlessML.Testing.ServiceBus;

/// <summary>The broker's end of a client's receiver: it hands out locked messages as far as the credit goes.</summary>
internal sealed class DeliveryLink : LinkEndpoint
{
    private readonly Lock _gate = new();
    private readonly BrokerQueue _queue;
    private readonly ListenerLink _link;
    private int _credit;
    private int _pumpQueued;

    public DeliveryLink(BrokerQueue queue, ListenerLink link)
    {
        _queue = queue;
        _link = link;
        queue.Changed += PumpSoon;
    }

    public override void OnFlow(FlowContext context)
    {
        lock (_gate)
        {
            _credit = Math.Max(_credit + context.Messages, 0);
            Pump();
            if (_link.IsDraining)
            {
                _credit = 0;
                _link.CompleteDrain();
            }
        }
    }

    public override void OnDisposition(DispositionContext context)
    {
        // The AMQP library releases what a dead connection held. Service Bus waits for the lock to lapse.
        if (_link.IsClosed)
        {
            return;
        }

        if (_queue.LosesSettlements && context.DeliveryState is Accepted)
        {
            _queue.HasLostSettlements = true;
            return;
        }

        DeliveryState answer = _queue.Settle(((LockedMessage)context.Message).Token, context.DeliveryState)
            ? new Accepted()
            : new Rejected { Error = new Error("com.microsoft:message-lock-lost") };
        _link.DisposeMessage(context.Message, answer, settled: true);
    }

    public override void OnLinkClosed(ListenerLink closed, Error error) => _queue.Changed -= PumpSoon;

    // On another thread, because the sender's connection holds its own locks while it raises the event.
    private void PumpSoon()
    {
        if (Interlocked.Exchange(ref _pumpQueued, 1) == 0)
        {
            ThreadPool.QueueUserWorkItem(_ =>
            {
                lock (_gate)
                {
                    Volatile.Write(ref _pumpQueued, 0);
                    Pump();
                }
            });
        }
    }

    private void Pump()
    {
        try
        {
            for (; _credit > 0 && _queue.TryLock() is { } held; _credit--)
            {
                _link.SendMessage(new LockedMessage(held));
            }
        }
        catch (AmqpException)
        {
            // The receiver has gone. The message comes back when its lock lapses.
            _credit = 0;
        }
    }
}
