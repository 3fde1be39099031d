using System.IO.Hashing;
using System.Runtime.InteropServices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Training.Datasets;

/// <summary>
/// Hashes an id or a group, alike in every process and however a spreadsheet left it; 0 when missing.
/// </summary>
internal sealed class KeyLoader(ColumnPlan plan, int capacity) : ColumnLoader<ulong>(plan, capacity, 0)
{
    protected override bool TryRead(ReadOnlySpan<char> text, ColumnSpec spec, out ulong value)
    {
        CellReader.TryRead(text, spec, out var cell);
        var characters = MemoryMarshal.AsBytes((cell.Text?.ToUpperInvariant()).AsSpan());
        value = cell.IsMissing ? 0 : Math.Max(1, XxHash3.HashToUInt64(characters));
        return true;
    }
}
