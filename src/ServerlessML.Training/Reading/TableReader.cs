using System.Runtime.CompilerServices;
using System.Text;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Reading;

/// <summary>Why a row cannot be used.</summary>
/// <param name="Column">Empty when the cause lies in no one column.</param>
internal sealed record RowFault(string Column, string Reason);

/// <summary>
/// The header and rows of a table in any file that we accept. Rows with nothing in them are passed over.
/// </summary>
internal sealed class TableReader : IDisposable
{
    private readonly string _name;
    private readonly Container _container;
    private readonly Utf8Stream _text;
    private readonly CsvScanner _scanner;
    private (long Count, int FirstLine) _shortRows;
    private long _totalsRows;

    private TableReader(Container container, string name, ColumnMatcher expected)
    {
        (_container, _name) = (container, name);
        var isSheet = container.Sheet is not null;
        _text = new Utf8Stream(container.Content);
        _scanner = new CsvScanner(_text, name) { CountsInnerLines = !isSheet };
        NotATable.Refuse(_scanner.Ahead.Span, name);
        var layout = TableLayout.Find(_scanner, name, expected, isSheet ? (byte)',' : null)
            ?? throw new InputException($"{name} is empty.");
        Header = new TableHeader(layout, name, expected);
        _scanner.Separator = layout.Separator;
        while (_scanner.Line < layout.Header.Line && _scanner.Read())
        {
        }

        if (_scanner.UnclosedField is { } field)
        {
            throw new InputException(
                $"{name}, line {Line}, column {field + 1}: a quote in the header is never closed.");
        }
    }

    public TableHeader Header { get; }

    public bool UsesSemicolons => _scanner.Separator == ';';

    public int Line => _scanner.Line;

    /// <summary>Set when the row's fields cannot be trusted to stand under their names.</summary>
    public RowFault? Fault { get; private set; }

    /// <summary>After the last row: its line, if it is the one row that calls itself a total.</summary>
    public int? TotalsLine { get; private set; }

    /// <summary>What has been odd so far, as clauses to follow the file's name.</summary>
    public IEnumerable<string> Warnings => new[]
    {
        _container.Sheet?.Warning,
        _text.UsedWindows1252
            ? "it is not all UTF-8, and the rest was read as Windows-1252. If it has another encoding, "
                + "save it as UTF-8."
            : null,
        _shortRows.Count > 0
            ? $"{Wording.Count(_shortRows.Count, "row")} had fewer fields than the header, the first at line "
                + $"{_shortRows.FirstLine}. The absent values count as missing."
            : null,
    }.OfType<string>().Concat(Header.Warnings);

    /// <summary>Trimmed UTF-8, valid until the next row is read; empty beyond the end of a short row.</summary>
    public ReadOnlySpan<byte> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => column < _scanner.FieldCount ? _scanner[column] : [];
    }

    /// <param name="source">Must be seekable, and stays open.</param>
    /// <param name="expected">Columns that the header is likely to name, which helps to find it.</param>
    /// <param name="observe">Is shown each byte of the source once, in order, by the time the rows end.</param>
    public static TableReader Open(
        Stream source,
        string name,
        IReadOnlyList<ColumnSpec> expected,
        Action<ReadOnlySpan<byte>>? observe = null)
    {
        try
        {
            return new TableReader(
                new Container(source, name, observe ?? (_ => { })), name, new ColumnMatcher(expected));
        }
        catch (InvalidDataException error)
        {
            throw Container.Damaged(name, error);
        }
    }

    public string GetString(int column) => Encoding.UTF8.GetString(this[column]);

    public bool Read()
    {
        try
        {
            while (_scanner.Read())
            {
                if (HasValueFrom(0) && !IsCodeFence())
                {
                    Fault = FindFault();
                    TotalsLine = IsTotals(_scanner[0]) && ++_totalsRows == 1 ? Line : null;
                    return true;
                }
            }

            return false;
        }
        catch (InvalidDataException error)
        {
            throw Container.Damaged(_name, error);
        }
    }

    public void Dispose()
    {
        _text.Dispose();
        _container.Dispose();
    }

    private RowFault? FindFault()
    {
        var names = Header.Names;
        if (_scanner.UnclosedField is { } field)
        {
            return new RowFault(
                field < names.Length ? names[field] : "", "a quote opens the field and is never closed");
        }

        if (HasValueFrom(names.Length))
        {
            return new RowFault(
                "",
                $"the row has {_scanner.FieldCount} fields and the header has {names.Length}; "
                + "a value with the separator needs quotes");
        }

        if (_scanner.FieldCount < names.Length && _shortRows.Count++ == 0)
        {
            _shortRows.FirstLine = Line;
        }

        return RepeatsHeader() ? new RowFault("", "the row repeats the header") : null;
    }

    private static bool IsTotals(ReadOnlySpan<byte> first) =>
        Ascii.EqualsIgnoreCase(first, "total"u8) || Ascii.EqualsIgnoreCase(first, "totals"u8)
        || Ascii.EqualsIgnoreCase(first, "total:"u8) || Ascii.EqualsIgnoreCase(first, "grand total"u8);

    /// <summary>Left at the end of a table that was copied from a chat or a README.</summary>
    private bool IsCodeFence() => _scanner.FieldCount == 1 && _scanner[0].SequenceEqual("```"u8);

    private bool HasValueFrom(int first)
    {
        for (var field = first; field < _scanner.FieldCount; field++)
        {
            if (!_scanner[field].IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>As in files joined end to end, where the second may also begin with a byte-order mark.</summary>
    private bool RepeatsHeader()
    {
        var written = Header.Utf8;
        for (var column = 0; column < written.Length; column++)
        {
            var field = this[column];
            if (!(field.StartsWith("\uFEFF"u8) ? field[3..] : field).SequenceEqual(written[column]))
            {
                return false;
            }
        }

        return written.Length > 1;
    }
}
