using ServerlessML.Pipeline.Queues;

namespace ServerlessML.Pipeline.Tests.Queues;

public sealed class FolderBusTests : IDisposable
{
    private const string Queue = QueueNames.Incoming;

    private readonly Rig _rig = new();

    public void Dispose() => _rig.Dispose();

    [Fact]
    public async Task Any_bytes_arrive_as_they_were_sent_and_in_order()
    {
        byte[][] bodies = [[], [0xFF, 0xFE, 0], [0xEF, 0xBB, 0xBF, 0x0A], [.. "\"é\"\r\n"u8]];
        foreach (var (index, body) in bodies.Index())
        {
            await Open().SendAsync(Queue, [new BusMessage($"{index}", body)], Rig.Token);
        }

        Assert.Equal(bodies, (await DrainAsync()).Select(message => message.Body.ToArray()));
    }

    [Fact]
    public async Task A_delivery_is_locked_until_it_is_abandoned_and_gone_once_it_is_completed()
    {
        await Open().SendAsync(Queue, [Rig.Queued("one")], Rig.Token);

        var first = await ReceiveAsync();
        Assert.Null(await ReceiveAsync());
        await first!.AbandonAsync(Rig.Token);
        var second = await ReceiveAsync();
        await second!.CompleteAsync(Rig.Token);

        Assert.Equal(first.Messages[0].MessageId, second.Messages[0].MessageId);
        Assert.Null(await ReceiveAsync());
    }

    [Fact]
    public async Task Competing_senders_and_receivers_pass_each_message_once()
    {
        BusMessage[] messages = [.. Enumerable.Range(0, 200).Select(number => Rig.Queued($"{number}"))];
        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(async () =>
        {
            var bus = Open();
            foreach (var batch in messages.Chunk(5))
            {
                await bus.SendAsync(Queue, batch, Rig.Token);
            }
        })));

        var received = await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Run(DrainAsync)));

        Assert.Equal(
            messages.Select(message => message.MessageId).Order(),
            received.SelectMany(some => some).Select(message => message.MessageId).Order());
    }

    [Fact]
    public async Task An_id_is_remembered_for_ten_minutes_and_forgotten_after_twenty()
    {
        var message = Rig.Queued("again");
        List<int> arrivals = [];
        for (var send = 0; send < 3; send++)
        {
            await Open().SendAsync(Queue, [message], Rig.Token);
            arrivals.Add((await DrainAsync()).Count);
            _rig.Clock.Advance(SentIds.Period);
        }

        Assert.Equal([1, 0, 1], arrivals);
    }

    [Fact]
    public async Task Peeking_takes_nothing_and_following_shows_what_comes_later()
    {
        await Open().SendAsync(Queue, [new BusMessage("early", default)], Rig.Token);
        await using var following = Open().PeekAsync(Queue, follow: true, Rig.Token).GetAsyncEnumerator(Rig.Token);

        await following.MoveNextAsync();
        Assert.Equal("early", following.Current.MessageId);
        await Open().SendAsync(Queue, [new BusMessage("late", default)], Rig.Token);
        await following.MoveNextAsync();

        Assert.Equal("late", following.Current.MessageId);
        Assert.Equal(2, (await DrainAsync()).Count);
    }

    [Fact]
    public async Task A_damaged_file_is_delivered_whole_and_blocks_nothing()
    {
        _rig.Folder.Write($"queues/{Queue}/0.json", """{"format": 1, "messages": [{"messa""");
        await Open().SendAsync(Queue, [new BusMessage("good", default)], Rig.Token);

        Assert.Equal(["0", "good"], (await DrainAsync()).Select(message => message.MessageId));
    }

    [Fact]
    public async Task Scores_expire_after_a_week_and_escalations_never()
    {
        foreach (var id in new[] { "old", "new" })
        {
            await Open().SendAsync(QueueNames.Scores, [new BusMessage(id, default)], Rig.Token);
            await Open().SendAsync(QueueNames.Escalations, [new BusMessage(id, default)], Rig.Token);
            _rig.Clock.Advance(TimeSpan.FromDays(8));
        }

        Assert.Equal(1, await Open().PeekAsync(QueueNames.Scores, false, Rig.Token).CountAsync(Rig.Token));
        Assert.Equal(2, await Open().PeekAsync(QueueNames.Escalations, false, Rig.Token).CountAsync(Rig.Token));
    }

    // A bus of its own stands for another process.
    private FolderBus Open() => new(_rig.Folder.Path, _rig.Clock);

    private Task<IDelivery?> ReceiveAsync() => Open().ReceiveAsync(Queue, TimeSpan.Zero, Rig.Token);

    private async Task<List<BusMessage>> DrainAsync()
    {
        List<BusMessage> messages = [];
        while (await ReceiveAsync() is { } delivery)
        {
            messages.AddRange(delivery.Messages);
            await delivery.CompleteAsync(Rig.Token);
        }

        return messages;
    }
}
