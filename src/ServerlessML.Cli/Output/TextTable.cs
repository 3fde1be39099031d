using System.Globalization;
using Spectre.Console;

namespace ServerlessML.Cli.Output;

internal static class TextTable
{
    public static string Render(IReadOnlyList<string> headers, IReadOnlyList<IReadOnlyList<string>> rows, int width)
    {
        var table = new Table().Border(TableBorder.None);
        foreach (var (index, header) in headers.Index())
        {
            var numeric = rows.All(row => row[index] is "" or "-" || IsNumber(row[index]));
            table.AddColumn(new TableColumn(Cell(header))
            {
                Alignment = numeric ? Justify.Right : Justify.Left,
                NoWrap = rows.Append(headers).All(row => row[index].Length < width / 3 && !row[index].Contains(' ')),
                Padding = new Padding(0, 0, 2, 0),
            });
        }

        foreach (var row in rows)
        {
            table.AddRow(row.Select(Cell));
        }

        using var text = new StringWriter();
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            Out = new AnsiConsoleOutput(text),
        });
        console.Profile.Width = width;
        console.Write(table);
        var lines = text.ToString().TrimEnd().Split('\n');
        return string.Concat(lines.Select(line => line.TrimEnd() + Environment.NewLine));
    }

    // Text, unlike Markup, gives square brackets no meaning.
    private static Text Cell(string text) => new(PlainText.Line(text));

    private static bool IsNumber(string text) =>
        double.TryParse(text.TrimEnd('%'), NumberStyles.Any, CultureInfo.InvariantCulture, out _);
}
