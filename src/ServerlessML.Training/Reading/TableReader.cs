using System.Runtime.CompilerServices;
using System.Text;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Notices;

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
    private readonly FileUnpacker _unpacker;
    private readonly Utf8Stream _text;
    private readonly CsvScanner _scanner;
    private long _shortRows;
    private int _firstShortLine;
    private long _totalsRows;

    private TableReader(FileUnpacker unpacker, string name, ColumnMatcher expected)
    {
        _unpacker = unpacker;
        _name = name;
        var isSheet = unpacker.Sheet is not null;
        _text = new Utf8Stream(unpacker.Content);
        _scanner = new CsvScanner(_text, name) { CountsInnerLines = !isSheet };
        ContentSniffer.EnsureTable(_scanner.Buffered.Span, name);
        var layout = LayoutDetector.Detect(_scanner, name, expected, knownSeparator: isSheet ? (byte)',' : null)
            ?? throw new InputException(TableErrors.Empty(name));
        Header = new TableHeader(layout, name, expected);
        _scanner.Separator = layout.Separator;
        while (_scanner.Line < layout.Header.Line && _scanner.Read())
        {
            // Skips the titles and the header.
        }

        if (_scanner.UnclosedField is { } field)
        {
            throw new InputException(TableErrors.UnclosedQuoteInHeader(name, Line, field + 1));
        }
    }

    public TableHeader Header { get; }

    public bool UsesSemicolons => _scanner.Separator == ';';

    public int Line => _scanner.Line;

    /// <summary>Set when the row's fields cannot be trusted to stand under their names.</summary>
    public RowFault? Fault { get; private set; }

    /// <summary>After the last row: its line, if it is the one row that calls itself a total.</summary>
    public int? TotalsLine { get; private set; }

    /// <summary>What has been odd so far.</summary>
    public IEnumerable<Notice> Warnings => new[]
    {
        _unpacker.Sheet?.Warning,
        _text.UsedWindows1252 ? TableWarnings.NotUtf8(_name) : null,
        _shortRows > 0 ? TableWarnings.ShortRows(_name, _shortRows, _firstShortLine) : null,
    }.OfType<Notice>().Concat(Header.Warnings);

    private static ReadOnlySpan<byte> ByteOrderMark => "\uFEFF"u8;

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
            var unpacker = new FileUnpacker(source, name, observe ?? (_ => { }));
            return new TableReader(unpacker, name, new ColumnMatcher(expected));
        }
        catch (InvalidDataException error)
        {
            throw new InputException(FileErrors.DamagedArchive(name), error);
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
                    var isTotals = IsTotals(_scanner[0]);
                    _totalsRows += isTotals ? 1 : 0;
                    TotalsLine = isTotals && _totalsRows == 1 ? Line : null;
                    return true;
                }
            }

            return false;
        }
        catch (InvalidDataException error)
        {
            throw new InputException(FileErrors.DamagedArchive(_name), error);
        }
    }

    public void Dispose()
    {
        _text.Dispose();
        _unpacker.Dispose();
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
            return new RowFault("", RowReasons.TooManyFields(_scanner.FieldCount, names.Length));
        }

        if (_scanner.FieldCount < names.Length && _shortRows++ == 0)
        {
            _firstShortLine = Line;
        }

        return RepeatsHeader() ? new RowFault("", RowReasons.RepeatedHeader) : null;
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
            var name = field.StartsWith(ByteOrderMark) ? field[ByteOrderMark.Length..] : field;
            if (!name.SequenceEqual(written[column]))
            {
                return false;
            }
        }

        return written.Length > 1;
    }
}
