using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace ServerlessML.Pipeline.Queues;

/// <summary>
/// The ids that any process has lately sent to one queue, for duplicate detection. Each period has a file of hashes,
/// and the current and the previous period count. The caller holds the queue's lock.
/// </summary>
internal sealed class SentIds(string folder)
{
    public static readonly TimeSpan Period = TimeSpan.FromMinutes(10);

    private const int HashSize = 16;

    private readonly Dictionary<long, PeriodIds> _periods = [];
    private long _currentPeriod;

    /// <summary>Catches up with the other processes.</summary>
    /// <returns>Whether a period has begun since the last call.</returns>
    public bool Refresh(DateTimeOffset now)
    {
        var before = _currentPeriod;
        _currentPeriod = now.UtcTicks / Period.Ticks;
        if (_currentPeriod != before)
        {
            DeleteExpiredPeriods();
        }

        CatchUp(_currentPeriod - 1);
        CatchUp(_currentPeriod);
        return _currentPeriod != before;
    }

    public bool Contains(string id) => _periods.Values.Any(ids => ids.Hashes.Contains(HashOf(id)));

    public void Add(IEnumerable<string> ids)
    {
        using var file = File.OpenHandle(PathOf(_currentPeriod), FileMode.OpenOrCreate, FileAccess.Write);
        UInt128[] hashes = [.. ids.Select(HashOf)];
        RandomAccess.Write(file, MemoryMarshal.AsBytes(hashes.AsSpan()), _periods[_currentPeriod].BytesRead);
    }

    private static UInt128 HashOf(string id) => XxHash128.HashToUInt128(MemoryMarshal.AsBytes(id.AsSpan()));

    private void CatchUp(long period)
    {
        _periods.TryAdd(period, new PeriodIds());
        var ids = _periods[period];
        if (!File.Exists(PathOf(period)))
        {
            return;
        }

        using var file = File.OpenRead(PathOf(period));
        var hashes = new UInt128[Math.Max(0, file.Length - ids.BytesRead) / HashSize];
        file.Position = ids.BytesRead;
        file.ReadExactly(MemoryMarshal.AsBytes(hashes.AsSpan()));
        ids.Hashes.UnionWith(hashes);
        ids.BytesRead = file.Position;
    }

    private void DeleteExpiredPeriods()
    {
        _periods.Clear();
        foreach (var file in Directory.EnumerateFiles(folder, ".sent-*"))
        {
            if (file != PathOf(_currentPeriod) && file != PathOf(_currentPeriod - 1))
            {
                File.Delete(file);
            }
        }
    }

    private string PathOf(long period) => Path.Combine(folder, $".sent-{period}");

    private sealed class PeriodIds
    {
        public HashSet<UInt128> Hashes { get; } = [];

        public long BytesRead { get; set; }
    }
}
