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

        // Most ids are plain integers, which are read as they stand. That spares millions of strings.
        if (key is [not '0', ..] && !key.ContainsAnyExceptInRange('0', '9') && spec.Rules?.Missing is null)
        {
            return Hash(key);
        }

        CellReader.TryRead(key, spec, out var cell);
        return cell.IsMissing ? NoKey : Hash(cell.Text?.ToUpperInvariant());
    }

    protected override bool TryRead(ReadOnlySpan<char> text, ColumnSpec spec, out ulong value)
    {
        value = KeyOf(text, spec, Plan.Separator);
        return true;
    }

    private static ulong Hash(ReadOnlySpan<char> key) =>
        Math.Max(NoKey + 1, XxHash3.HashToUInt64(MemoryMarshal.AsBytes(key)));
}
