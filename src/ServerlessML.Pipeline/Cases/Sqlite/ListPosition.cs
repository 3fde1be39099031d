using System.Globalization;
using Microsoft.Data.Sqlite;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Cases.Sqlite;

/// <summary>A place in a list of cases, for keyset pagination: a page costs the same wherever it starts.</summary>
/// <param name="Key">What the list is sorted by before arrival: the priority's bits, or the time of the label.</param>
internal readonly record struct ListPosition(CaseList List, long Key, long Arrival)
{
    private const string OpenCases =
        "SELECT * FROM cases WHERE id IS NOT NULL AND label IS NULL AND (escalate OR audit)";

    private const string ClosedCases = "SELECT * FROM cases WHERE labelled IS NOT NULL";

    public string Cursor => $"{Key:x}-{Arrival:x}";

    public static ListPosition Parse(CaseList list, string? cursor)
    {
        if (cursor is null)
        {
            var highest = list == CaseList.Open ? BitConverter.DoubleToInt64Bits(double.MaxValue) : long.MaxValue;
            return new ListPosition(list, highest, long.MaxValue);
        }

        if (cursor.Split('-') is not [var first, var second]
            || !TryParseHex(first, out var key)
            || !TryParseHex(second, out var arrival))
        {
            throw new InputException(CaseErrors.InvalidCursor);
        }

        var isKeyOfList = list != CaseList.Open || double.IsFinite(BitConverter.Int64BitsToDouble(key));
        return isKeyOfList ? new ListPosition(list, key, arrival) : throw new InputException(CaseErrors.InvalidCursor);
    }

    public ListPosition At(CaseRow row) => List switch
    {
        CaseList.Open => new(List, BitConverter.DoubleToInt64Bits(row.Case.Priority), row.Arrival),
        CaseList.Closed => new(List, row.Case.Summary.Labelled!.Value.UtcTicks, row.Arrival),
        _ => new(List, Key: 0, row.Arrival),
    };

    /// <summary>Some of the rows that follow; none only at the end of the list.</summary>
    public List<CaseRow> ReadNext(SqliteConnection connection, int limit) => List switch
    {
        CaseList.Open => ReadTiesOrNext(
            connection,
            ties: $"{OpenCases} AND priority = ?1 AND arrival > ?3 ORDER BY arrival LIMIT ?2",
            next: $"{OpenCases} AND priority < ?1 ORDER BY priority DESC, arrival LIMIT ?2",
            BitConverter.Int64BitsToDouble(Key),
            limit),
        CaseList.Closed => ReadTiesOrNext(
            connection,
            ties: $"{ClosedCases} AND labelled = ?1 AND arrival < ?3 ORDER BY arrival DESC LIMIT ?2",
            next: $"{ClosedCases} AND labelled < ?1 ORDER BY labelled DESC, arrival DESC LIMIT ?2",
            Key,
            limit),
        _ => connection.Query(
            "SELECT * FROM cases WHERE arrival < ?1 AND id NOTNULL ORDER BY arrival DESC LIMIT ?2",
            CaseRow.Read,
            Arrival,
            limit),
    };

    private static bool TryParseHex(string text, out long number) =>
        long.TryParse(text, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out number);

    // Two queries, because one with OR would scan the ties from their start, and there may be a great many.
    private List<CaseRow> ReadTiesOrNext(SqliteConnection connection, string ties, string next, object key, int limit)
    {
        var rows = connection.Query(ties, CaseRow.Read, key, limit, Arrival);
        return rows.Count > 0 ? rows : connection.Query(next, CaseRow.Read, key, limit);
    }
}
