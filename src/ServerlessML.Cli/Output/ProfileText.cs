using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Profiling;
using static ServerlessML.Scoring.Notices.Wording;
using static ServerlessML.Training.Evaluation.MetricText;

namespace ServerlessML.Cli.Output;

internal static class ProfileText
{
    public static void Write(Terminal terminal, LoadedTable table, DataProfile profile)
    {
        terminal.WriteLine($"{Count(table.Rows.Read)} rows read, {Count(table.Rows.Rejected)} rejected.\n");
        terminal.WriteTable(
            ["Column", "Kind", "Missing", "Distinct", "Values"],
            profile.Columns.Select(column => new[]
            {
                column.Name,
                column.Kind.ToString().ToLowerInvariant(),
                Count(column.Missing),
                Count(column.Distinct),
                Sum(column),
            }));
    }

    private static string Sum(ColumnProfile column)
    {
        if (column.Text is { } text)
        {
            return $"on average {Quantity(Math.Round(text.Words.Mean, 1))} words, sentiment {Score(text.Sentiment.Mean)}";
        }

        if (column.Values is not { } values)
        {
            return string.Join(", ", column.Top.Take(3).Select(bar => $"{bar.Label} ({Count(bar.Counts.Sum())})"));
        }

        var quantiles = values.Quantiles.Select(value => Distributions.Spell(value, column.Kind)).ToList();
        return column.Kind == ColumnKind.Datetime
            ? $"{quantiles[0]} to {quantiles[^1]}"
            : $"mean {Quantity(values.Mean)} ± {Quantity(values.Deviation)}; quartiles {string.Join(" / ", quantiles)}";
    }
}
