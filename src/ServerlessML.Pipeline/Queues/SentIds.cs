using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace ServerlessML.Pipeline.Queues;

/// <summary>
/// The ids that any process has lately sent to one queue: a file of hashes for each period, of which this and the
/// last one count. The caller holds the queue's lock.
/// </summary>
internal sealed class SentIds(string folder)
{
    public static readonly TimeSpan Period = TimeSpan.FromMinutes(10);

    private const int HashSize = 16;

    private readonly Dictionary<long, Ledger> _ledgers = [];
    private long _current;

    /// <summary>Catches up with the other processes.</summary>
    /// <returns>Whether a period has begun since the last call.</returns>
    public bool Refresh(DateTimeOffset now)
    {
        var before = _current;
        _current = now.UtcTicks / Period.Ticks;
        if (_current != before)
        {
            Forget();
        }

        CatchUp(_current - 1);
        CatchUp(_current);
        return _current != before;
    }

    public bool Contains(string id) => _ledgers.Values.Any(ledger => ledger.Hashes.Contains(HashOf(id)));

    public void Add(IEnumerable<string> ids)
    {
        using var file = File.OpenHandle(PathOf(_current), FileMode.OpenOrCreate, FileAccess.Write);
        UInt128[] hashes = [.. ids.Select(HashOf)];
        RandomAccess.Write(file, MemoryMarshal.AsBytes(hashes.AsSpan()), _ledgers[_current].Length);
    }

    private static UInt128 HashOf(string id) => XxHash128.HashToUInt128(MemoryMarshal.AsBytes(id.AsSpan()));

    private void CatchUp(long period)
    {
        var ledger = CollectionsMarshal.GetValueRefOrAddDefault(_ledgers, period, out _) ??= new Ledger();
        if (!File.Exists(PathOf(period)))
        {
            return;
        }

        using var file = File.OpenRead(PathOf(period));
        var hashes = new UInt128[Math.Max(0, file.Length - ledger.Length) / HashSize];
        file.Position = ledger.Length;
        file.ReadExactly(MemoryMarshal.AsBytes(hashes.AsSpan()));
        ledger.Hashes.UnionWith(hashes);
        ledger.Length = file.Position;
    }

    private void Forget()
    {
        _ledgers.Clear();
        foreach (var file in Directory.EnumerateFiles(folder, ".sent-*"))
        {
            if (file != PathOf(_current) && file != PathOf(_current - 1))
            {
                File.Delete(file);
            }
        }
    }

    private string PathOf(long period) => Path.Combine(folder, $".sent-{period}");

    private sealed class Ledger
    {
        public HashSet<UInt128> Hashes { get; } = [];

        public long Length { get; set; }
    }
}
