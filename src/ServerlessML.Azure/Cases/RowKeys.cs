using System.Globalization;
using System.Text;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Azure.Cases;

/// <summary>
/// The row keys within a model's partition. Table Storage sorts by key alone and only upwards, so each list has rows
/// of its own, and a number that is to sort downwards is inverted.
/// </summary>
internal static class RowKeys
{
    public const string CasePrefix = "case-";
    public const string IdPrefix = "id-";
    public const string OpenPrefix = "open-";
    public const string ClosedPrefix = "closed-";
    public const string PartPrefix = "part-";

    // Sorts after every character of a key.
    private const char End = '~';

    // After its prefix, a list's key has at most 16 hex digits to sort by, and 32 of the arrival.
    private const int MaxListKeyDigits = 16 + 32;

    public static string OfCase(UInt128 arrival) => $"{CasePrefix}{~arrival:x32}";

    public static UInt128 ArrivalOf(string caseKey) =>
        ~UInt128.Parse(caseKey.AsSpan(CasePrefix.Length), NumberStyles.HexNumber, CultureInfo.InvariantCulture);

    /// <summary>A hash, because an id may be too long for a key, or hold a character that keys forbid.</summary>
    public static string OfId(string id) => IdPrefix + Hash.Checksum(Encoding.UTF8.GetBytes(id));

    // The bits of numbers that are not negative sort as the numbers do.
    public static string OfOpen(double priority, UInt128 arrival) =>
        $"{OpenPrefix}{~BitConverter.DoubleToUInt64Bits(priority):x16}{arrival:x32}";

    public static string OfClosed(DateTimeOffset labelled, UInt128 arrival) => $"{ClosedAt(labelled)}{~arrival:x32}";

    /// <summary>The keys of the cases that were labelled later sort before this.</summary>
    public static string ClosedAt(DateTimeOffset labelled) => $"{ClosedPrefix}{~(ulong)labelled.UtcTicks:x16}";

    public static string OfPart(UInt128 arrival, string contentHash, int index) =>
        $"{PartPrefix}{arrival:x32}{contentHash}{index:x2}";

    public static KeyRange All(string prefix) => new(prefix, prefix + End);

    /// <summary>The rest of a list after a cursor, which is a key of that list.</summary>
    public static KeyRange After(CaseList list, string? cursor)
    {
        var prefix = PrefixOf(list);
        if (cursor is null)
        {
            return All(prefix);
        }

        var isKey = cursor.StartsWith(prefix, StringComparison.Ordinal)
            && cursor.Length <= prefix.Length + MaxListKeyDigits
            && cursor[prefix.Length..].All(char.IsAsciiHexDigitLower);
        return isKey ? All(prefix) with { After = cursor } : throw new InputException(CaseErrors.InvalidCursor);
    }

    private static string PrefixOf(CaseList list) => list switch
    {
        CaseList.Open => OpenPrefix,
        CaseList.Closed => ClosedPrefix,
        _ => CasePrefix,
    };
}

/// <summary>The keys between two, without either.</summary>
internal readonly record struct KeyRange(string After, string Before);
