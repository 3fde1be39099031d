namespace ServerlessML.Pipeline.Runs.Orchestration;

/// <summary>
/// Lets a few activities run at once, in the order in which they came. Of those that are serial only one runs, and
/// others pass the rest in the queue, so that no slot is spent on waiting for a lock.
/// </summary>
internal sealed class ActivitySlots(int count)
{
    private readonly List<Turn> _turns = [];

    public async Task<T> RunAsync<T>(bool isSerial, Func<Task<T>> work, CancellationToken cancellation)
    {
        var turn = new Turn(isSerial);
        Update(() => _turns.Add(turn));
        try
        {
            await turn.Start.Task.WaitAsync(cancellation);
            return await work();
        }
        finally
        {
            Update(() => _turns.Remove(turn));
        }
    }

    private void Update(Action change)
    {
        lock (_turns)
        {
            change();
            while (FindNext() is { } next)
            {
                next.Start.SetResult();
            }
        }
    }

    private Turn? FindNext()
    {
        var running = _turns.FindAll(turn => turn.HasStarted);
        if (running.Count == count)
        {
            return null;
        }

        var isSerialRunning = running.Exists(turn => turn.IsSerial);
        return _turns.Find(turn => !turn.HasStarted && !(turn.IsSerial && isSerialRunning));
    }

    private sealed class Turn(bool isSerial)
    {
        public bool IsSerial => isSerial;

        public TaskCompletionSource Start { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public bool HasStarted => Start.Task.IsCompleted;
    }
}
