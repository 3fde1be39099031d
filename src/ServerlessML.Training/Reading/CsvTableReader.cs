using System.Text;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Reading;

/// <summary>Reads delimited text, or a sheet as such. Rows with nothing in them are passed over.</summary>
internal sealed class CsvTableReader : TableReader
{
    private readonly FileText _text;
    private readonly ReadAheadStream _utf8;
    private readonly CsvScanner _scanner;
    private readonly Notice[] _layoutWarnings;
    private readonly byte[][] _writtenNames;
    private long _shortRows;
    private int _firstShortLine;

    public CsvTableReader(FileText text, string name, ColumnMatcher expected)
        : base(name)
    {
        _text = text;
        _utf8 = new ReadAheadStream(text.Utf8, CsvScanner.DefaultCapacity);
        _scanner = new CsvScanner(_utf8, name, Fields) { CountsInnerLines = !text.IsSheet };
        ContentSniffer.EnsureTable(_scanner.Buffered.Span, name);
        var layout = LayoutDetector.Detect(_scanner, name, expected, knownSeparator: text.IsSheet ? (byte)',' : null)
            ?? throw new InputException(TableErrors.Empty(name));
        Header = TableHeader.Of(layout, name, expected);
        _writtenNames = Array.ConvertAll(Header.Written, Encoding.UTF8.GetBytes);
        _scanner.Dialect = layout.Dialect;
        SkipThrough(layout.Header.Line);

        var unitRows = UnitRows.Find(layout);
        SkipThrough(unitRows.LastOrDefault()?.Line ?? 0);
        _layoutWarnings = [.. WarningsOf(layout, unitRows)];
        _scanner.StrayQuotes = text.IsSheet || layout.Dialect.MergesSeparators ? null : new StrayQuotes(layout);
    }

    public override TableHeader Header { get; }

    public override bool UsesSemicolons => _scanner.Dialect.Separator == ';';

    public override int Line => _scanner.Line;

    public override IEnumerable<Notice> Warnings => _text.Warnings
        .Concat(_shortRows > 0 ? [TableWarnings.ShortRows(Name, _shortRows, _firstShortLine)] : [])
        .Concat(_layoutWarnings)
        .Concat(Header.Warnings)
        .Concat(_scanner.StrayQuotes is { Rows: > 0 } stray
            ? [TableWarnings.StrayQuotes(Name, stray.Rows, stray.FirstLine)]
            : []);

    private static ReadOnlySpan<byte> ByteOrderMark => "\uFEFF"u8;

    public override void Dispose()
    {
        _utf8.Dispose();
        _text.Dispose();
    }

    protected override bool ReadRow()
    {
        while (_scanner.Read())
        {
            if (HasValueFrom(0) && !IsCodeFence())
            {
                Fault = FindFault();
                return true;
            }
        }

        return false;
    }

    private void SkipThrough(int line)
    {
        while (_scanner.Line < line && _scanner.Read())
        {
            // Titles and the header are no rows.
        }

        if (_scanner.UnclosedField is { } field)
        {
            throw new InputException(TableErrors.UnclosedQuoteInHeader(Name, Line, field + 1));
        }
    }

    private IEnumerable<Notice> WarningsOf(TableLayout layout, List<SampleRow> unitRows)
    {
        if (layout.HeaderIndex > 0)
        {
            yield return TableWarnings.TitleRows(Name, layout.Header.Line, layout.HeaderIndex);
        }

        if (layout.HasRowNames)
        {
            yield return TableWarnings.RowNames(Name);
        }

        foreach (var row in unitRows)
        {
            yield return TableWarnings.UnitsRow(Name, row.Line, [.. row.Cells.Where(cell => cell.Length > 0)]);
        }
    }

    private RowFault? FindFault()
    {
        var names = Header.Names;
        if (_scanner.UnclosedField is { } field)
        {
            return new RowFault(field < names.Length ? names[field] : "", RowReasons.UnclosedQuote);
        }

        if (HasValueFrom(names.Length))
        {
            return new RowFault("", RowReasons.TooManyFields(Fields.Count, names.Length));
        }

        if (Fields.Count < names.Length && _shortRows++ == 0)
        {
            _firstShortLine = Line;
        }

        return RepeatsHeader() ? new RowFault("", RowReasons.RepeatedHeader) : null;
    }

    /// <summary>Left at the end of a table that was copied from a chat or a README.</summary>
    private bool IsCodeFence() => Fields.Count == 1 && Fields[0].SequenceEqual("```"u8);

    private bool HasValueFrom(int first)
    {
        for (var field = first; field < Fields.Count; field++)
        {
            if (!Fields[field].IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>As in files joined end to end, where the second may also begin with a byte-order mark.</summary>
    private bool RepeatsHeader()
    {
        for (var column = 0; column < _writtenNames.Length; column++)
        {
            var field = this[column];
            var name = field.StartsWith(ByteOrderMark) ? field[ByteOrderMark.Length..] : field;
            if (!name.SequenceEqual(_writtenNames[column]))
            {
                return false;
            }
        }

        return _writtenNames.Length > 1;
    }
}
