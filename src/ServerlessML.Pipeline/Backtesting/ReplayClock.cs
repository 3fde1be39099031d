namespace ServerlessML.Pipeline.Backtesting;

/// <summary>
/// Shows the time of the rows that are being replayed. It never stands still, so events keep their order.
/// </summary>
internal sealed class ReplayClock(DateTimeOffset start) : TimeProvider
{
    private long _ticks = start.UtcTicks;

    public override DateTimeOffset GetUtcNow() =>
        new(Interlocked.Add(ref _ticks, TimeSpan.TicksPerMillisecond), TimeSpan.Zero);

    public void AdvanceTo(DateTimeOffset time) => _ticks = Math.Max(_ticks, time.UtcTicks);
}
