using ServerlessML.Pipeline.Runs.Orchestration;

namespace ServerlessML.Pipeline.Tests.Runs.Orchestration;

public class ActivitySlotsTests
{
    private readonly ActivitySlots _slots = new(count: 2);

    [Fact]
    public async Task Serial_activities_take_one_slot_in_turn_and_leave_the_other_to_the_rest()
    {
        var serial = Enqueue(isSerial: true);
        var nextSerial = Enqueue(isSerial: true);
        var ordinary = Enqueue(isSerial: false);
        var nextOrdinary = Enqueue(isSerial: false);

        await Task.WhenAll(serial.Started.Task, ordinary.Started.Task);
        Assert.False(nextSerial.Started.Task.IsCompleted);

        serial.End.SetResult(true);
        await nextSerial.Started.Task;
        Assert.False(nextOrdinary.Started.Task.IsCompleted);

        ordinary.End.SetResult(true);
        await nextOrdinary.Started.Task;
    }

    [Fact]
    public async Task An_activity_that_fails_or_gives_up_waiting_holds_no_slot()
    {
        var failing = Enqueue(isSerial: true);
        using var impatience = new CancellationTokenSource();
        var impatient = _slots.RunAsync(isSerial: true, () => Task.FromResult(true), impatience.Token);
        var last = Enqueue(isSerial: true);

        await impatience.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => impatient);
        Assert.False(last.Started.Task.IsCompleted);

        failing.End.SetException(new IOException());
        await last.Started.Task;
    }

    private (TaskCompletionSource Started, TaskCompletionSource<bool> End) Enqueue(bool isSerial)
    {
        var started = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var end = new TaskCompletionSource<bool>();
        _ = _slots.RunAsync(isSerial, WorkAsync, TestContext.Current.CancellationToken);
        return (started, end);

        Task<bool> WorkAsync()
        {
            started.SetResult();
            return end.Task;
        }
    }
}
