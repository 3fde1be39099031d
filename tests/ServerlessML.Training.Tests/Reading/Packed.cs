using System.IO.Compression;
using System.Text;

namespace ServerlessML.Training.Tests.Reading;

internal static class Packed
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Package = "http://schemas.openxmlformats.org/package/2006/relationships";
    private const string Relations = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    public static byte[] Gzip(byte[] content)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }

    public static byte[] Zip(params (string Name, string Content)[] entries)
    {
        var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in entries)
            {
                var entry = archive.CreateEntry(name);
                entry.LastWriteTime = new DateTime(2024, 1, 1);
                using var stream = entry.Open();
                stream.Write(Encoding.UTF8.GetBytes(content));
            }
        }

        return packed.ToArray();
    }

    /// <summary>
    /// The rows follow a cover sheet. A cell is text, a number, a date, or a decimal shown in percent.
    /// </summary>
    public static byte[] Workbook(params object?[][] rows)
    {
        return Zip(
            ("xl/workbook.xml", $"<workbook xmlns='{Main}' xmlns:r='{Relations}'><sheets>"
                + "<sheet name='Cover' sheetId='1' r:id='r0'/><sheet name='Data' sheetId='2' r:id='r1'/>"
                + "</sheets></workbook>"),
            ("xl/_rels/workbook.xml.rels", $"<Relationships xmlns='{Package}'>"
                + $"<Relationship Id='r0' Type='{Relations}/worksheet' Target='worksheets/sheet0.xml'/>"
                + $"<Relationship Id='r1' Type='{Relations}/worksheet' Target='worksheets/sheet1.xml'/>"
                + $"<Relationship Id='r2' Type='{Relations}/styles' Target='styles.xml'/></Relationships>"),
            ("xl/styles.xml", $"<styleSheet xmlns='{Main}'><cellXfs><xf numFmtId='0'/>"
                + "<xf numFmtId='22' applyNumberFormat='1'/>"
                + "<xf numFmtId='10' applyNumberFormat='1'/></cellXfs></styleSheet>"),
            ("xl/worksheets/sheet0.xml", Sheet([["See the next sheet."]])),
            ("xl/worksheets/sheet1.xml", Sheet(rows)));
    }

    private static string Sheet(object?[][] rows)
    {
        static string Row(object?[] cells, int number) =>
            string.Concat(cells.Select((cell, column) => Cell($"{(char)('A' + column)}{number}", cell)));
        var data = rows.Select((cells, index) => $"<row r='{index + 1}'>{Row(cells, index + 1)}</row>");
        return $"<worksheet xmlns='{Main}'><sheetData>{string.Concat(data)}</sheetData></worksheet>";
    }

    private static string Cell(string place, object? value) => FormattableString.Invariant(value switch
    {
        null => (FormattableString)$"",
        string text =>
            $"<c r='{place}' t='inlineStr'><is><t>{System.Security.SecurityElement.Escape(text)}</t></is></c>",
        DateTime time => $"<c r='{place}' s='1'><v>{time.ToOADate()}</v></c>",
        decimal share => $"<c r='{place}' s='2'><v>{share}</v></c>",
        _ => $"<c r='{place}'><v>{value}</v></c>",
    });
}
