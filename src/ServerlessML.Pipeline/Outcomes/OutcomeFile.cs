using System.Text;
using System.Text.RegularExpressions;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Scoring;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Reading;

namespace ServerlessML.Pipeline.Outcomes;

/// <param name="Line">Where it starts, counted from 1.</param>
internal sealed record OutcomeLine(long Line, OutcomeRequest Request);

/// <summary>Reads outcomes from JSON Lines or from a table. The content decides which, and never the name.</summary>
internal static partial class OutcomeFile
{
    private const int SniffedBytes = 4096;

    /// <param name="source">Must be seekable, and stays open.</param>
    /// <param name="warnings">Is given what was odd about a table, once it has been read.</param>
    /// <exception cref="InputException">It is neither, or a table that lacks a column.</exception>
    public static IEnumerable<OutcomeLine> Read(Stream source, string name, List<Notice> warnings) => IsJson(source)
        ? MessageLines.Read(source).SelectMany(lines => lines, (_, line) => ReadJson(line))
        : ReadTable(source, name, warnings);

    private static OutcomeLine ReadJson(MessageLine line) => new(line.Line, OutcomeJson.Read(line.Body));

    private static bool IsJson(Stream source)
    {
        var head = new byte[SniffedBytes];
        var length = source.ReadAtLeast(head, head.Length, throwOnEndOfStream: false);
        source.Position = 0;

        // Without its zero bytes, the start of UTF-16 reads as that of UTF-8 does.
        return JsonOrNothing().IsMatch(Encoding.Latin1.GetString(head, 0, length).Replace("\0", ""));
    }

    private static IEnumerable<OutcomeLine> ReadTable(Stream source, string name, List<Notice> warnings)
    {
        using var table = TableReader.Open(source, name, OutcomeRequest.Fields);
        var columns = new ColumnMatcher(OutcomeRequest.Fields).Locate(table.Header.Names);
        var missing = Array.IndexOf(columns, ColumnMatcher.Absent);
        if (missing is >= 0 and < OutcomeRequest.RequiredFields)
        {
            var column = OutcomeRequest.Fields[missing].Name;
            throw new InputException(OutcomeErrors.MissingColumn(name, column, table.Header.Names));
        }

        // Those who write a decimal comma separate their columns with semicolons.
        var format = new ValueFormat(DecimalComma: table.UsesSemicolons, DayFirst: false);
        while (table.Read())
        {
            var values = columns.Select(column => column == ColumnMatcher.Absent ? null : table.GetString(column));
            var request = table.Fault is { } fault
                ? OutcomeRequest.Unreadable(OutcomeErrors.FaultyRow(fault.Reason))
                : OutcomeRequest.From(values) with { Format = format };
            yield return new OutcomeLine(table.Line, request);
        }

        warnings.AddRange(table.Warnings);
    }

    // After any byte-order mark, comments and code fence: an object, also in quotes, an array of them, or the end.
    [GeneratedRegex(@"\A[\xEF\xBB\xBF\xFE\xFF\s]*(((#|//|```).*\n\s*)*(""?\{|\[\s*(""?\{|\]))|\z)")]
    private static partial Regex JsonOrNothing();
}
