using Microsoft.Extensions.Time.Testing;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Pipeline.Scoring;

namespace ServerlessML.Pipeline.Tests.Scoring;

public sealed class DeadlineTests : IDisposable
{
    private readonly Rig _rig = new();

    public void Dispose() => _rig.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_bus_that_refuses_or_hangs_is_waited_for_until_the_deadline_and_no_longer(bool hangs)
    {
        var tried = new TaskCompletionSource();
        _rig.Bus.BeforeSend = (_, _) =>
        {
            tried.TrySetResult();
            return hangs ? new TaskCompletionSource().Task : throw new IOException("The bus is away.");
        };
        var dispatch = _rig.Dispatcher.DispatchAsync([Rig.Queued("help")], Rig.Token);
        await tried.Task;

        _rig.Clock.Advance(Dispatcher.Deadline - TimeSpan.FromSeconds(1));
        Assert.False(dispatch.IsCompleted);
        _rig.Clock.Advance(TimeSpan.FromSeconds(1));

        await Assert.ThrowsAsync<TimeoutException>(() => dispatch.WaitAsync(Rig.Token));
    }

    [Fact]
    public async Task Slow_messages_are_answered_in_turns_that_fit_the_deadline_and_escalated_as_they_are_found()
    {
        await _rig.AddVersionAsync();
        var withoutId = $$"""{"model": "tickets", "data": {{Tickets.UrgentData}}}""";
        var messages = Enumerable.Range(0, 250).Select(_ => Rig.Queued(withoutId)).ToList();
        await _rig.Bus.SendAsync(QueueNames.Incoming, messages, Rig.Token);

        var loop = new ScoringLoop(_rig.Bus, SlowDispatcher(secondsEach: 0.3), _rig.Clock, _rig.Logger);
        List<string> sends = [];
        _rig.Bus.BeforeSend = (queue, _) =>
        {
            sends.Add(queue);
            return Task.CompletedTask;
        };
        var turns = 0;
        while (await loop.ScoreNextAsync(TimeSpan.Zero, Rig.Token))
        {
            turns++;
        }

        var ids = messages.Select(message => message.MessageId);
        Assert.InRange(turns, 3, 4);
        Assert.InRange(sends.IndexOf(QueueNames.Scores), 8, 13);
        Assert.Equal(ids, (await _rig.QueueAsync(QueueNames.Escalations)).Select(result => result.Text("id")));
        Assert.Equal(ids, (await _rig.QueueAsync(QueueNames.Scores)).Select(result => result.Text("id")));
    }

    [Theory]
    [InlineData(96)]
    [InlineData(97)]
    [InlineData(128)]
    public async Task No_postponed_message_is_dropped_as_a_repeat_however_long_its_id(int idLength)
    {
        await _rig.AddVersionAsync();
        var withoutId = Rig.Queued($$"""{"model": "tickets", "data": {{Tickets.UrgentData}}}""");
        var ids = Enumerable.Range(0, 40).Select(index => $"{index}".PadLeft(idLength, 'x'));
        var messages = ids.Select(id => withoutId with { MessageId = id }).ToList();
        await _rig.Bus.SendAsync(QueueNames.Incoming, messages, Rig.Token);
        var loop = new ScoringLoop(_rig.Bus, SlowDispatcher(secondsEach: 1), _rig.Clock, _rig.Logger);

        var turns = 0;
        while (await loop.ScoreNextAsync(TimeSpan.Zero, Rig.Token))
        {
            turns++;
        }

        var escalated = await _rig.QueueAsync(QueueNames.Escalations);
        Assert.True(turns > 1);
        Assert.Equal(messages.Count, escalated.DistinctBy(result => result.Text("id")).Count());
        Assert.All(messages, message => Assert.InRange(
            MessageIds.Requeued(message with { Enqueued = _rig.Clock.GetUtcNow() }).MessageId.Length, 0, 128));
    }

    [Fact]
    public async Task A_postponed_message_goes_before_those_that_came_after_it()
    {
        await _rig.AddVersionAsync();
        var start = _rig.Clock.GetUtcNow();
        var postponed = Rig.Queued(Tickets.Message("early")) with { Enqueued = start };
        for (var round = 1; round <= 2; round++)
        {
            postponed = MessageIds.Requeued(postponed) with { Enqueued = start.AddMinutes(round) };
        }

        var later = Enumerable.Range(0, 100)
            .Select(index => Rig.Queued(Tickets.Message($"later-{index}")) with { Enqueued = start.AddSeconds(1) });

        await SlowDispatcher(secondsEach: 1).DispatchAsync([.. later, postponed], Rig.Token);

        Assert.Equal("early", (await _rig.QueueAsync(QueueNames.Escalations))[0].Text("id"));
        Assert.NotEmpty(await _rig.QueueAsync(QueueNames.Incoming));
    }

    [Fact]
    public async Task An_escalation_that_waits_for_the_store_holds_up_no_other_in_a_slow_batch()
    {
        await _rig.AddVersionAsync();
        var large = Tickets.Message("large", $$"""{"queue": "{{new string('x', BusMessage.MaxBodyBytes)}}"}""");
        _rig.Store.IsAway = true;
        using var stop = new CancellationTokenSource();

        var dispatch = SlowDispatcher(secondsEach: 3)
            .DispatchAsync([Rig.Queued(large), Rig.Queued(Tickets.Message("small"))], stop.Token);

        await Eventually.TrueAsync(() => !_rig.Bus.Sent.IsEmpty);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => dispatch);
        Assert.Equal("small", Assert.Single(await _rig.QueueAsync(QueueNames.Escalations)).Text("id"));
    }

    // The dispatcher looks at its clock after each message, so each seems to take this long.
    private Dispatcher SlowDispatcher(double secondsEach)
    {
        var slow = new FakeTimeProvider { AutoAdvanceAmount = TimeSpan.FromSeconds(secondsEach) };
        var recorder = new Pipeline.Cases.CaseRecorder(_rig.Cases, _rig.Spool, _rig.Clock, _rig.Logger);
        return new Dispatcher(_rig.Scorer, recorder, _rig.Bus, _rig.Store, slow, _rig.Logger);
    }
}
