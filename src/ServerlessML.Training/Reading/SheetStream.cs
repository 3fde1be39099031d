using System.Globalization;
using System.Text;
using ExcelDataReader;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Training.Reading;

/// <summary>A sheet of a workbook as CSV in UTF-8, so that one reader serves every table.</summary>
internal sealed class SheetStream : BlockStream
{
    private readonly IExcelDataReader _workbook;
    private readonly string _name;
    private readonly StringBuilder _row = new();

    static SheetStream() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    public SheetStream(Stream source, string name)
    {
        _name = name;
        _workbook = Guard(() => ChooseSheet(ExcelReaderFactory.CreateReader(source, new() { LeaveOpen = true })));
        if ((long)_workbook.RowCount * _workbook.FieldCount > ReadingLimits.SheetCells)
        {
            throw new InputException(
                $"{name}: the sheet spans more than {Wording.Count(ReadingLimits.SheetCells, "cell")}. "
                + "Delete the rows and columns beyond the table, or save it as CSV.");
        }

        Warning = _workbook.ResultsCount > 1
            ? $"of the workbook's {_workbook.ResultsCount} sheets, only {Wording.Quote(_workbook.Name)} was read."
            : null;
    }

    public string? Warning { get; }

    protected override ReadOnlyMemory<byte> NextBlock() => Guard(() =>
    {
        if (!_workbook.Read())
        {
            return [];
        }

        _row.Clear();
        for (var column = 0; column < _workbook.FieldCount && _row.Length <= ReadingLimits.RowBytes; column++)
        {
            _row.Append(column == 0 ? "" : ",");
            if (Spell(column) is { } text)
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

    private static string Spell(double number)
    {
        // A cell's number has no doubtful mark, and a fourth decimal keeps 1.234 from gaining one.
        var text = CellReader.FormatNumber(number);
        return NumberText.Read(text, false, out _) == FormatClue.Ambiguous ? text + "0" : text;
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
        for (var sheet = 0; sizes[sheet] < largest / 10.0; sheet++)
        {
            workbook.NextResult();
        }

        return workbook;
    }

    private string? Spell(int column) => _workbook.GetValue(column) switch
    {
        null => null,
        double number when Math.Abs(number) < 1e20 && IsPercent(column) => Spell((double)((decimal)number * 100)) + "%",
        double number => Spell(number),
        bool flag => flag ? "true" : "false",
        DateTime { Year: < 1900 } time => time.ToString("HH:mm:ss", CultureInfo.InvariantCulture),
        DateTime time => time.ToString(
            time == time.Date ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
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
            throw new InputException(
                $"{_name} cannot be read as a workbook: it is damaged or has a password. Save it again, or as CSV.",
                error);
        }
    }
}
