using Amqp;
using Amqp.Framing;
using Amqp.Listener;

namespace ServerlessML.Testing.ServiceBus;

/// <summary>The broker's end of a client's receiver: it hands out locked messages as far as the credit goes.</summary>
internal sealed class DeliveryLink : LinkEndpoint
{
    private readonly Lock gate = new();
    private readonly BrokerQueue queue;
    private readonly ListenerLink link;
    private int credit;
    private int pumpQueued;

    public DeliveryLink(BrokerQueue queue, ListenerLink link)
    {
        (this.queue, this.link) = (queue, link);
        queue.Changed += PumpSoon;
    }

    public override void OnFlow(FlowContext context)
    {
        lock (gate)
        {
            credit = Math.Max(credit + context.Messages, 0);
            Pump();
            if (link.IsDraining)
            {
                credit = 0;
                link.CompleteDrain();
            }
        }
    }

    public override void OnDisposition(DispositionContext context)
    {
        // The AMQP library releases what a dead connection held. Service Bus waits for the lock to lapse.
        if (link.IsClosed)
        {
            return;
        }

        if (queue.LosesSettlements && context.DeliveryState is Accepted)
        {
            queue.HasLostSettlements = true;
            return;
        }

        DeliveryState answer = queue.Settle(((LockedMessage)context.Message).Token, context.DeliveryState)
            ? new Accepted()
            : new Rejected { Error = new Error("com.microsoft:message-lock-lost") };
        link.DisposeMessage(context.Message, answer, settled: true);
    }

    public override void OnLinkClosed(ListenerLink closed, Error error) => queue.Changed -= PumpSoon;

    // On another thread, because the sender's connection holds its own locks while it raises the event.
    private void PumpSoon()
    {
        if (Interlocked.Exchange(ref pumpQueued, 1) == 0)
        {
            ThreadPool.QueueUserWorkItem(_ =>
            {
                lock (gate)
                {
                    Volatile.Write(ref pumpQueued, 0);
                    Pump();
                }
            });
        }
    }

    private void Pump()
    {
        try
        {
            for (; credit > 0 && queue.TryLock() is { } held; credit--)
            {
                link.SendMessage(new LockedMessage(held));
            }
        }
        catch (AmqpException)
        {
            // The receiver has gone. The message comes back when its lock lapses.
            credit = 0;
        }
    }
}
