using System.Globalization;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Datasets;

/// <summary>Tells the user of a ledger's rejected rows: in a list, in warnings, and by an error if too many.</summary>
internal static class RejectionReport
{
    /// <summary>
    /// A flood of broken rows is refused here, before it can show as a missing class or an empty column.
    /// </summary>
    /// <exception cref="InputException">Too many rows are unreadable; they are first written out.</exception>
    public static void Reject(
        this RowLedger ledger, IEnumerable<(int Row, Rejection Rejection)> faults, TextWriter? rejectedCsv)
    {
        foreach (var (row, rejection) in faults)
        {
            ledger.Reject(row, rejection);
        }

        var unreadable = CountByKind(ledger).GetValueOrDefault(RejectionKind.Unreadable);
        var rows = ledger.Count - ledger.CountSuperseded();
        if (unreadable > RejectionLimits.MaxUnreadableShare * rows)
        {
            Write(ledger, rejectedCsv);
            var first = First(ledger, RejectionKind.Unreadable);
            throw new InputException(
                DatasetErrors.TooManyUnreadableRows(unreadable, rows, RejectionLimits.MaxUnreadableShare, first));
        }
    }

    /// <summary>Writes the rejected rows out, and adds a warning for each kind of them.</summary>
    public static RowCounts Close(this RowLedger ledger, TextWriter? rejectedCsv, List<Notice> warnings)
    {
        Write(ledger, rejectedCsv);
        var byKind = CountByKind(ledger);
        foreach (var (kind, rows) in byKind.OrderBy(count => count.Key))
        {
            warnings.Add(Summarize(kind, rows, First(ledger, kind)));
        }

        var superseded = ledger.CountSuperseded();
        if (superseded > 0)
        {
            warnings.Add(DatasetWarnings.SupersededRows(superseded));
        }

        return new RowCounts
        {
            Read = ledger.RowsRead,
            Rejected = byKind.Values.Sum(),
            Superseded = superseded,
            SampledOut = ledger.RowsRead - ledger.Count,
        };
    }

    private static Dictionary<RejectionKind, int> CountByKind(RowLedger ledger) =>
        ledger.RejectedRows().CountBy(rejected => rejected.Rejection.Kind).ToDictionary();

    private static Notice Summarize(RejectionKind kind, int rows, RowExample first) => kind switch
    {
        RejectionKind.Unreadable => DatasetWarnings.UnreadableRows(rows, first),
        RejectionKind.Unlabelled => DatasetWarnings.UnlabelledRows(rows, first),
        RejectionKind.Incomplete => DatasetWarnings.IncompleteRows(rows, first),
        RejectionKind.UnknownLabel => EvaluationWarnings.UnknownLabels(rows, first),
        _ => DatasetWarnings.ZeroWeightRows(rows, first),
    };

    private static RowExample First(RowLedger ledger, RejectionKind kind)
    {
        var (row, rejection) = ledger.RejectedRows().First(rejected => rejected.Rejection.Kind == kind);
        return ledger.ExampleOf(row, rejection.Column, rejection.Reason);
    }

    private static void Write(RowLedger ledger, TextWriter? csv)
    {
        if (csv is null)
        {
            return;
        }

        CsvOutput.WriteRow(csv, "file", "line", "column", "reason");
        foreach (var (row, rejection) in ledger.RejectedRows())
        {
            var (file, line, column, reason) = ledger.ExampleOf(row, rejection.Column, rejection.Reason);
            CsvOutput.WriteRow(csv, file, line.ToString(CultureInfo.InvariantCulture), column, reason);
        }
    }
}
