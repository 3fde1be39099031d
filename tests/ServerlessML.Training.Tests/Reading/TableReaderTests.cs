using System.Text;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Tests.Reading;

public class TableReaderTests
{
    [Theory]
    [InlineData("a,b\n1,x\n2,y")]
    [InlineData("\uFEFFa,b\r\n1,x\r2,y\n\n\n")]
    [InlineData("sep=:\na:b\n1:x\n2:y\n")]
    [InlineData("a , b\n 1, \"x\" \n  \n,\n2,y\n")]
    [InlineData("a,b,,\n1,x,,\n2,y,,\n")]
    [InlineData("a,b\n1,x,\n2,y,,\n")]
    [InlineData("Sales\n\na,b\n1,x\n2,y\n")]
    [InlineData("Sales, by region;\n;\na;b\n1;x\n2;y\n")]
    [InlineData("Exported,2024-01-31\nBy,Sales\n\na,b\n1,x\n2,y\n")]
    [InlineData("Exported,2024-01-31\na,b\n1,x\n2,y\n")]
    [InlineData("# From sales, north\n# In euros, net\na,b\n1,x\n2,y\n")]
    [InlineData("```csv\na,b\n1,x\n2,y\n```\n")]
    public void An_odd_file_gives_the_rows_of_its_clean_twin(string csv) =>
        Assert.Equal(["a|b", "1|x", "2|y"], Read(csv));

    [Theory]
    [InlineData("\"one, two\"", "one, two")]
    [InlineData("\"say \"\"hi\"\"\"", "say \"hi\"")]
    [InlineData("\"two\nlines\"", "two\nlines")]
    [InlineData("a 5\" nail", "a 5\" nail")]
    [InlineData("\"Help\" she said", "\"Help\" she said")]
    [InlineData("\"She said \"no\", twice\"", "She said \"no\", twice")]
    public void A_quote_never_swallows_its_neighbours(string written, string expected) => Assert.Equal(
        ["text|n", $"{expected}|1", "last|2"],
        Read($"text,n\n{written},1\n\"last\",2\n"));

    [Fact]
    public void A_broken_row_is_told_with_its_line_and_the_next_is_read() => Assert.Equal(
        ["n|text", "1|two\nlines", "line 4 text", "3|fine", "line 6 ", "5|", "line 8 ", "line 9 text"],
        Read("n,text\n1,\"two\nlines\"\n2,\"open\n3,\"fine\"\n4,one,two\n5\nn,text\n6,\"cut"));

    [Fact]
    public void Decimal_commas_do_not_pass_for_separators() => Assert.Equal(
        ["Price, EUR|Weight, kg", "1,5|2,5", "3,5|4,5"],
        Read("Price, EUR;Weight, kg\n1,5;2,5\n3,5;4,5\n"));

    [Fact]
    public void A_single_column_keeps_its_commas() => Assert.Equal(
        ["chat", "well, no", "hello", "fine; thanks", "one, two, three"],
        Read("chat\nwell, no\nhello\nfine; thanks\none, two, three\n"));

    [Fact]
    public void A_row_of_group_names_is_no_header() => Assert.Equal(
        ["age|sex|town", "1|m|x", "2|f|y"],
        Read("Person,,Place\nage,sex,town\n1,m,x\n2,f,y\n"));

    [Fact]
    public void Words_after_an_empty_row_do_not_replace_the_header() => Assert.Equal(
        ["label|chat", "ham|hello there", "spam|buy now", "ham|see you", "ham|on my way"],
        Read("label,chat\nham,hello there\n\nspam,buy now\nham,see you\nham,on my way\n"));

    [Fact]
    public void Every_column_gets_a_name_of_its_own() =>
        Assert.Equal("Column 1|a|a (column 3)", Read(",a,a\n0,1,2\n1,3,4\n")[0]);

    [Fact]
    public void A_header_may_name_few_of_its_columns() =>
        Assert.Equal("Column 1|Column 2|Column 3|a|b", Read(",,,a,b\n1,5,3,4,5\n6,7,8,9,0\n")[0]);

    [Theory]
    [InlineData("0,1,2\n5.5,6.5,1\n7.5,8.5,0\n")]
    [InlineData("land,2023,2024\nx,5,6\ny,7,8\n")]
    [InlineData("spam,text\nspam,buy now\nham,see you\n")]
    public void A_header_may_look_like_data(string csv) => Assert.Equal(3, Read(csv).Count);

    [Fact]
    public void Numbers_may_name_columns_beside_a_named_class() =>
        Assert.Equal("400|405|kind", Read("400,405,kind\n" + Repeat("0.1,0.2,a\n0.3,0.4,b\n", 10))[0]);

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("\uFEFF \n,,\n", "is empty")]
    [InlineData("63,1,2.3\n37,0,3.5\n", "has no header")]
    [InlineData("5.1,3.5,setosa\n4.9,3.0,setosa\n", "has no header")]
    [InlineData("ham\tsee you at the gate\nspam\tbuy now\nham\tok\n", "has no header")]
    [InlineData("\n<!DOCTYPE html>\n<html><body>503</body></html>", "web page")]
    [InlineData("<html>\n<body>503</body></html>", "web page")]
    [InlineData("{\n  \"error\" : true\n}", "is JSON")]
    [InlineData("%PDF-1.7\n", "not a text table")]
    [InlineData("a,\"b\n1,2\n", "line 1, column 2: a quote in the header is never closed")]
    public void What_is_no_table_gets_its_own_message(string text, string expected) =>
        Assert.Contains(expected, Refusal(Encoding.UTF8.GetBytes(text)));

    [Fact]
    public void A_foreign_byte_deep_in_a_file_is_read_as_Windows_1252_and_told()
    {
        byte[] bytes =
            [.. Encoding.UTF8.GetBytes("n,text\n" + Repeat("1,naïve\n", 300_000) + "2,caf"), 0xE9, .. "\n3,ü\n"u8];
        using var table = TableReader.Open(new MemoryStream(bytes), "a.csv", []);

        Assert.Equal(["n|text", "1|naïve", "2|café", "3|ü"], Rows(table).Distinct());
        Assert.Contains("Windows-1252", Assert.Single(table.Warnings).Text);
    }

    [Fact]
    public void A_workbook_gives_what_its_cells_show() => Assert.Equal(
        ["note|weight|seen|share", "a, \"b\"|1.2340|2024-01-31 09:30:00|7%", "|945|2024-02-01|12.5%"],
        Read(Packed.Workbook(
            ["Report"],
            [],
            ["note", "weight", "seen", "share"],
            ["a, \"b\"", 1.234, new DateTime(2024, 1, 31, 9, 30, 0), 0.07m],
            [null, 945.0, new DateTime(2024, 2, 1), 0.125m])));

    [Fact]
    public void An_archive_must_hold_one_table()
    {
        Assert.Equal(
            ["a|b", "1|x"],
            Read(Packed.Zip(("README.txt", "Hello"), ("__MACOSX/._t.csv", "?"), ("t.csv", "a,b\n1,x"))));
        Assert.Contains("several files ('t.csv', 'u.csv')", Refusal(Packed.Zip(("t.csv", "a"), ("u.csv", "a"))));
    }

    [Fact]
    public void An_archive_that_was_cut_short_is_no_shorter_table()
    {
        var csv = "n,m\n" + string.Concat(Enumerable.Range(0, 20_000).Select(row => $"{row},{row * 7}\n"));

        Assert.Contains("cut short", Refusal(Packed.Gzip(Encoding.UTF8.GetBytes(csv))[..^2000]));
        Assert.Contains("cut short", Refusal(Packed.Zip(("t.csv", csv))[..^2000]));
    }

    [Fact]
    public void An_unclosed_quote_in_a_huge_file_is_refused_without_reading_on()
    {
        var source =
            new MemoryStream(Encoding.UTF8.GetBytes("n,text\n1,fine\n2,\"open\n" + Repeat("3,more\n", 2_000_000)));
        using var table = TableReader.Open(source, "a.csv", []);

        var error = Assert.Throws<InputException>(() => Rows(table));

        Assert.StartsWith("a.csv, line 3, column 2: the field is longer than the limit", error.Message);
        Assert.InRange(source.Position, 0, 4 << 20);
    }

    [Fact]
    public void Each_limit_is_named()
    {
        var wide = string.Join(',', Enumerable.Range(0, ReadingLimits.MaxColumns + 1).Select(column => $"c{column}"));

        Assert.Contains("the limit is 10,000", Refusal(Encoding.UTF8.GetBytes(wide)));
        Assert.Contains(
            "line 2, column 1: the field is longer",
            Refusal(Encoding.UTF8.GetBytes($"a,b\n{Repeat("x", 2 << 20)},1\n")));
        Assert.Contains(
            "line 2: the row is longer", Refusal(Encoding.UTF8.GetBytes($"a,b\n{Repeat("xxx,", 3 << 20)}\n")));
        Assert.Contains(
            "unpacks to more than",
            Refusal(Packed.Gzip(Encoding.UTF8.GetBytes("a,b\n" + Repeat(Repeat(" ", 9999) + "\n", 10_000)))));
    }

    internal static List<string> Read(byte[] bytes)
    {
        using var table = TableReader.Open(new MemoryStream(bytes), "a.csv", []);
        return Rows(table);
    }

    private static List<string> Read(string csv) => Read(Encoding.UTF8.GetBytes(csv));

    private static List<string> Rows(TableReader table)
    {
        List<string> rows = [string.Join('|', table.Header.Names)];
        while (table.Read())
        {
            rows.Add(table.Fault is { } fault
                ? $"line {table.Line} {fault.Column}"
                : string.Join('|', table.Header.Names.Select((_, column) => table.GetString(column))));
        }

        return rows;
    }

    private static string Refusal(byte[] bytes) => Assert.Throws<InputException>(() => Read(bytes)).Message;

    private static string Repeat(string text, int times) => new StringBuilder().Insert(0, text, times).ToString();
}
