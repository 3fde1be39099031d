using ServerlessML.Pipeline.Backtesting;

namespace ServerlessML.Cli.Output;

/// <summary>What <c>backtest</c> prints for a person.</summary>
internal static class BacktestText
{
    private const string WeekPrefix = "week of ";

    public static void Write(Terminal terminal, BacktestResult result)
    {
        string[] headings = [.. BacktestPage.Headings];
        var rows = BacktestPage.Rows(result).ToList();

        // Moving the prefix into the heading leaves a narrow window room for the whole date.
        foreach (var row in rows.Where(row => row[0].StartsWith(WeekPrefix, StringComparison.Ordinal)))
        {
            headings[0] = "Week of";
            row[0] = row[0][WeekPrefix.Length..];
        }

        terminal.WriteTable(headings, rows);
        terminal.WriteLine();
        terminal.WriteParagraph(result.Summary);
    }
}
