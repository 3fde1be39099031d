using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Profiling;
using static ServerlessML.Scoring.Notices.Wording;

namespace ServerlessML.Cli.Output;

internal static class ProfileText
{
    private const int TopValuesShown = 3;

    public static void Write(Terminal terminal, LoadedTable table, DataProfile profile)
    {
        terminal.WriteLine($"{Count(table.Rows.Read, "row")} read, {Count(table.Rows.Rejected)} rejected.");
        terminal.WriteLine();
        terminal.WriteTable(
            ["Column", "Kind", "Missing", "Distinct", "Values"],
            profile.Columns.Select(column => new[]
            {
                column.Name,
                column.Kind.ToString().ToLowerInvariant(),
                Count(column.Missing),
                Count(column.Distinct),
                Summarize(column),
            }));
    }

    private static string Summarize(ColumnProfile column)
    {
        if (column.Text is { } text)
        {
            var meanWords = Math.Round(text.WordCounts.Mean, digits: 1);
            return $"on average {Quantity(meanWords)} words, sentiment {Score(text.Sentiment.Mean)}";
        }

        if (column.Distribution is not { } values)
        {
            var commonest = column.TopValues.Take(TopValuesShown);
            return string.Join(", ", commonest.Select(bar => $"{bar.Label} ({Count(bar.Counts.Sum())})"));
        }

        var quantiles = values.Quantiles.Select(value => Distributions.Format(value, column.Kind)).ToList();
        var range = $"{quantiles[0]} to {quantiles[^1]}";
        if (column.Kind == ColumnKind.Datetime)
        {
            return range;
        }

        var quartiles = string.Join(" / ", quantiles[1..^1]);
        return $"{range}; quartiles {quartiles}; mean {Quantity(values.Mean)} ± {Quantity(values.StandardDeviation)}";
    }
}
