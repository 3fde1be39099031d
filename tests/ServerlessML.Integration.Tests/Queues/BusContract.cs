using System.Text;
using ServerlessML.Pipeline.Queues;

namespace ServerlessML.Integration.Tests.Queues;

/// <summary>What every bus must do. Ids are new for each test, as a real namespace remembers them.</summary>
public abstract class BusContract : IAsyncLifetime
{
    private protected const string Queue = QueueNames.Escalations;

    private protected static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(500);

    private protected static CancellationToken Token => TestContext.Current.CancellationToken;

    private protected abstract IBus Bus { get; }

    public async ValueTask InitializeAsync()
    {
        while ((await PeekAsync()).Count > 0)
        {
            await (await NextAsync()).CompleteAsync(Token);
        }
    }

    public virtual async ValueTask DisposeAsync()
    {
        await Bus.DisposeAsync();
        GC.SuppressFinalize(this);
    }

    [Fact]
    public async Task More_messages_than_fit_one_batch_all_arrive_and_are_gone_once_completed()
    {
        var sent = Enumerable.Range(0, 700).Select(index => Message($"{index}".PadRight(1000, 'é'))).ToList();
        await Bus.SendAsync(Queue, sent, Token);

        var received = await TakeAsync(sent.Count);

        Assert.Equal(sent.Select(Describe).Order(), received.Select(Describe).Order());
        Assert.All(received, message => Assert.NotNull(message.Enqueued));
        Assert.Empty(await PeekAsync());
    }

    [Fact]
    public async Task The_largest_body_and_bodies_that_are_no_text_arrive_unchanged()
    {
        byte[][] bodies = [new byte[BusMessage.MaxBodyBytes], [0xFF, 0x00, (byte)'\n', 0xC3], []];
        await Bus.SendAsync(Queue, [.. bodies.Select(body => new BusMessage($"{Guid.NewGuid()}", body))], Token);

        Assert.Equal(bodies, (await TakeAsync(bodies.Length)).Select(message => message.Body.ToArray()));
    }

    [Fact]
    public async Task A_locked_message_goes_to_nobody_else_until_it_is_abandoned()
    {
        var message = Message("once");
        await Bus.SendAsync(Queue, [message], Token);
        var first = await NextAsync();
        Assert.Null(await Bus.ReceiveAsync(Queue, Moment, Token));

        await first.AbandonAsync(Token);

        Assert.Equal(Describe(message), Describe(Assert.Single(await TakeAsync(1))));
    }

    [Fact]
    public async Task A_repeated_id_is_dropped_even_after_the_first_was_completed()
    {
        var first = Message("same");
        var second = Message("same");
        await Bus.SendAsync(Queue, [first, first], Token);
        Assert.Single(await TakeAsync(1));

        await Bus.SendAsync(Queue, [first, second], Token);

        Assert.Equal([Describe(second)], (await PeekAsync()).Select(Describe));
    }

    [Fact]
    public async Task Peeking_shows_every_message_in_order_and_takes_none()
    {
        var sent = Enumerable.Range(0, 600).Select(index => Message($"{index}")).ToList();
        await Bus.SendAsync(Queue, sent, Token);

        Assert.Equal(sent.Select(Describe), (await PeekAsync()).Select(Describe));
        Assert.Equal(sent.Count, (await TakeAsync(sent.Count)).Count);
    }

    [Fact]
    public async Task Following_shows_later_messages_once_and_ends_when_cancelled()
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Token);
        stop.CancelAfter(Eventually.Deadline);
        await using var follower = Bus.PeekAsync(Queue, follow: true, stop.Token).GetAsyncEnumerator(stop.Token);

        foreach (var message in new[] { Message("early"), Message("late") })
        {
            var next = follower.MoveNextAsync();
            await Bus.SendAsync(Queue, [message], Token);
            Assert.True(await next);
            Assert.Equal(Describe(message), Describe(follower.Current));
        }

        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(async () => await follower.MoveNextAsync());
    }

    private protected static BusMessage Message(string body) => new($"{Guid.NewGuid()}", Encoding.UTF8.GetBytes(body));

    private protected async Task<List<BusMessage>> PeekAsync() =>
        await Bus.PeekAsync(Queue, follow: false, Token).ToListAsync(Token);

    private protected async Task<IDelivery> NextAsync()
    {
        IDelivery? delivery = null;
        await Eventually.TrueAsync(async () => (delivery = await Bus.ReceiveAsync(Queue, Moment, Token)) is not null);
        return delivery!;
    }

    private protected async Task<List<BusMessage>> TakeAsync(int count)
    {
        List<BusMessage> taken = [];
        while (taken.Count < count)
        {
            var delivery = await NextAsync();
            taken.AddRange(delivery.Messages);
            await delivery.CompleteAsync(Token);
        }

        return taken;
    }

    private static string Describe(BusMessage message) =>
        $"{message.MessageId} {Encoding.UTF8.GetString(message.Body.Span)}";
}
