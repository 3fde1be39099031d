using System.IO.Hashing;
using System.Runtime.InteropServices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Ingestion;

namespace ServerlessML.Training.Datasets;

/// <summary>Hashes an id or a group, alike in every process and however a spreadsheet left it.</summary>
internal sealed class KeyLoader(ColumnPlan plan, int capacity) : ColumnLoader<ulong>(plan, capacity, NoKey)
{
    /// <summary>For a missing value. No other value hashes to it.</summary>
    public const ulong NoKey = 0;

    /// <param name="separator">If set, only the part before the last of these counts.</param>
    public static ulong KeyOf(ReadOnlySpan<char> text, ColumnSpec spec, string? separator)
    {
        var key = separator is null ? text : IdParts.Before(Unicode.Trim(text), separator);
        CellReader.TryRead(key, spec, out var cell);
        var characters = MemoryMarshal.AsBytes((cell.Text?.ToUpperInvariant()).AsSpan());
        return cell.IsMissing ? NoKey : Math.Max(NoKey + 1, XxHash3.HashToUInt64(characters));
    }

    protected override bool TryRead(ReadOnlySpan<char> text, ColumnSpec spec, out ulong value)
    {
        value = KeyOf(text, spec, Plan.Separator);
        return true;
    }
}
