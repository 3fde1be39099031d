using System.Globalization;
using System.Text;
using ExcelDataReader;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Reading;

/// <summary>A sheet of a workbook as CSV in UTF-8, so that one reader serves every table.</summary>
internal sealed class SheetStream : BlockStream
{
    /// <summary>A sheet that is this many times smaller than the largest is a cover or notes.</summary>
    private const double MaxSizeRatio = 10;

    /// <summary>Well within the range of <see cref="decimal"/>, which multiplies by 100 exactly.</summary>
    private const double MaxPercentValue = 1e20;

    /// <summary>A time without a date is stored as one on the day before this year.</summary>
    private const int FirstYear = 1900;

    private readonly IExcelDataReader _workbook;
    private readonly string _name;
    private readonly StringBuilder _row = new();

    static SheetStream() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public SheetStream(Stream source, string name)
    {
        _name = name;
        _workbook = Guard(() => ChooseSheet(ExcelReaderFactory.CreateReader(source, new() { LeaveOpen = true })));
        if ((long)_workbook.RowCount * _workbook.FieldCount > ReadingLimits.MaxSheetCells)
        {
            throw new InputException(FileErrors.SheetTooLarge(name, ReadingLimits.MaxSheetCells));
        }

        if (_workbook.ResultsCount > 1)
        {
            Warning = TableWarnings.OtherSheetsIgnored(name, _workbook.ResultsCount, _workbook.Name);
        }
    }

    public Notice? Warning { get; }

    protected override ReadOnlyMemory<byte> NextBlock() => Guard(() =>
    {
        if (!_workbook.Read())
        {
            return [];
        }

        _row.Clear();
        for (var column = 0; column < _workbook.FieldCount && _row.Length <= ReadingLimits.MaxRowBytes; column++)
        {
            _row.Append(column == 0 ? "" : ",");
            if (FormatCell(column) is { } text)
            {
                _row.Append('"').Append(text.Replace("\"", "\"\"")).Append('"');
            }
        }

        return Encoding.UTF8.GetBytes(_row.Append('\n').ToString());
    });

    protected override void Dispose(bool disposing)
    {
        _workbook.Dispose();
        base.Dispose(disposing);
    }

    private static string FormatNumber(double number)
    {
        // As text, 1.234 could be taken for 1234. A fourth decimal removes the ambiguity.
        var text = CellReader.FormatNumber(number);
        return NumberParser.Read(text, decimalComma: false, out _) == FormatClue.Ambiguous ? text + "0" : text;
    }

    /// <summary>Moves to the first visible sheet, passing over those so small that they are a cover or notes.</summary>
    private static IExcelDataReader ChooseSheet(IExcelDataReader workbook)
    {
        var sizes = new List<long>();
        do
        {
            sizes.Add(workbook.VisibleState == "visible" ? (long)workbook.RowCount * workbook.FieldCount : 0);
        }
        while (workbook.NextResult());

        var largest = sizes.Max();
        workbook.Reset();
        for (var sheet = 0; sizes[sheet] < largest / MaxSizeRatio; sheet++)
        {
            workbook.NextResult();
        }

        return workbook;
    }

    private string? FormatCell(int column) => _workbook.GetValue(column) switch
    {
        null => null,
        double number when Math.Abs(number) < MaxPercentValue && IsPercent(column) =>
            FormatNumber((double)((decimal)number * 100)) + "%",
        double number => FormatNumber(number),
        bool flag => flag ? "true" : "false",
        DateTime { Year: < FirstYear } time => time.ToString("HH:mm:ss", CultureInfo.InvariantCulture),
        DateTime time when time == time.Date => time.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        var other => Convert.ToString(other, CultureInfo.InvariantCulture),
    };

    /// <summary>Such a cell holds 0.12 and shows 12%, which is also what a CSV of it would say.</summary>
    private bool IsPercent(int column) =>
        _workbook.GetNumberFormatString(column) is [.., '0' or '#', '%'];

    /// <summary>The library lets through whatever its parsers throw at a damaged workbook.</summary>
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is EndOfStreamException or not (IOException or OperationCanceledException))
        {
            throw new InputException(FileErrors.DamagedWorkbook(_name), error);
        }
    }
}
