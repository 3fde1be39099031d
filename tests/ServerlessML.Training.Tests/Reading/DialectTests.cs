using System.Text;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Tests.Reading;

/// <summary>Random tables, written in random dialects, are read back the same.</summary>
public class DialectTests
{
    private static readonly string[] Pieces =
        ["a", "é€", "ß", "7", "1,5", " ", ",", ";", "|", "\t", "\"", "\"\"", "\n", "\r\n", "'", "=", "None"];

    private static readonly Encoding[] Encodings =
    [
        new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32,
        new UnicodeEncoding(false, false), CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
    ];

    [Fact]
    public void Small_tables_come_back() =>
        Assert.All(Enumerable.Range(0, 300), seed => RoundTrip(seed, rows: 1 + (seed % 30)));

    [Fact]
    public void Rows_that_straddle_buffers_come_back() =>
        Assert.All(Enumerable.Range(0, 4), seed => RoundTrip(seed, rows: 60_000));

    [Fact]
    public void What_we_write_comes_back()
    {
        var table = RandomTable(new Random(1), 200).Where(row => !row.Any(cell => cell.StartsWith('='))).ToList();
        var csv = new StringWriter();
        table.ForEach(row => CsvOutput.WriteRow(csv, row));

        Assert.Equal(
            table.Select(row => string.Join('|', row)), TableReaderTests.Read(Encoding.UTF8.GetBytes(csv.ToString())));
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("\t=cmd", "\"'\t=cmd\"")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("-1.5e-3", "-1.5e-3")]
    [InlineData("+5", "+5")]
    public void What_we_write_cannot_run_and_numbers_stay_numbers(string field, string expected)
    {
        var csv = new StringWriter();
        CsvOutput.WriteRow(csv, field);

        Assert.Equal(expected + "\n", csv.ToString());
    }

    private static void RoundTrip(int seed, int rows)
    {
        var random = new Random(seed);
        var table = RandomTable(random, rows);
        var (separator, lineEnd) = (",;\t|"[random.Next(4)], random.GetItems(["\n", "\r\n", "\r"], 1)[0]);
        var (quotesAll, trailing) = (random.Next(3) == 0, random.Next(4) == 0 ? $"{separator}" : "");
        var text = new StringBuilder(
            random.GetItems(["", "", $"sep={separator}{lineEnd}", $"A title{lineEnd}{lineEnd}"], 1)[0]);
        foreach (var row in table)
        {
            text.AppendJoin(separator, row.Select(Write)).Append(trailing).Append(lineEnd);
            text.Append(random.Next(20) == 0 ? lineEnd : "");
        }

        var encoding = Encodings[random.Next(Encodings.Length)];
        byte[] bytes = [.. encoding.Preamble, .. encoding.GetBytes(text.ToString())];

        Assert.Equal(
            table.Select(row => string.Join('|', row)),
            TableReaderTests.Read(random.Next(4) == 0 ? Packed.Gzip(bytes) : bytes));

        string Write(string cell) => quotesAll || cell.StartsWith('"') || cell.AsSpan().ContainsAny(separator, '\n')
            ? $"\"{cell.Replace("\"", "\"\"")}\""
            : cell;
    }

    private static List<string[]> RandomTable(Random random, int rows)
    {
        var columns = Enumerable.Range(0, random.Next(1, 7)).ToArray();
        string Cell() => string.Concat(random.GetItems(Pieces, random.Next(6))).Trim();
        return
        [
            ["id", .. columns.Select(column => $"name {column}")],
            .. Enumerable.Range(0, rows).Select(string[] (row) => [$"{row}", .. columns.Select(_ => Cell())]),
        ];
    }
}
