using System.Security.Cryptography;

namespace ServerlessML.Azure.Cases;

/// <summary>
/// Numbers cases in their order of arrival, which Table Storage cannot do itself. The numbers follow the clock, so that
/// the cases of all writers interleave, and they rise while it stands still. It is thread-safe.
/// </summary>
internal sealed class ArrivalClock(TimeProvider time)
{
    // Tells apart the arrivals of two processes at one instant.
    private readonly ulong _writer = BitConverter.ToUInt64(RandomNumberGenerator.GetBytes(sizeof(ulong)));
    private readonly Lock _lock = new();
    private long _lastTicks;

    public UInt128 Next()
    {
        lock (_lock)
        {
            _lastTicks = Math.Max(_lastTicks + 1, time.GetUtcNow().UtcTicks);
            return new UInt128((ulong)_lastTicks, _writer);
        }
    }
}
