using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Profiling;
using static ServerlessML.Scoring.Notices.Wording;
using static ServerlessML.Training.Evaluation.MetricText;
using static ServerlessML.Training.Reports.Page;

namespace ServerlessML.Training.Reports;

/// <summary>The half of a report that describes the data.</summary>
/// <param name="names">The name of each series.</param>
internal sealed class DataSection(DataProfile profile, IReadOnlyList<string> names)
{
    private const int MostColumns = 60;

    private bool HasClasses => names.Count > 1;

    // Rows that are not divided by class take the accent colour, not the first class's grey.
    private int FirstSeries => HasClasses ? 0 : 1;

    public Html Render()
    {
        var shown = profile.Columns.Take(MostColumns).ToList();
        var omitted = profile.Columns.Count - shown.Count;
        return $"""
            <h2>Data</h2>
            <div class="cards halves">{Balance()}{MissingValues()}</div>
            <h2>Columns</h2>
            {(HasClasses ? Bars.Legend(names) : null)}
            {Note(omitted > 0 ? $"The first {MostColumns} columns; {omitted} more are not drawn." : null)}
            <div class="cards">{shown.SelectMany(Describe)}{Associations()}</div>
            """;
    }

    private Html Balance()
    {
        if (profile.Target is { Values: { } values } target)
        {
            return Card(
                $"Target: {Shorten(target.Name)}",
                Summary(values, target.Kind),
                Bars.Histogram(values.Histogram, FirstSeries));
        }

        var bars = profile.Series.Select((series, place) => (
            names[place],
            names.Select((_, other) => other == place ? series.Rows : 0.0).ToArray(),
            $"{Count(series.Rows)} · {Percent((double)series.Rows / profile.Rows)}"));
        return HasClasses ? Card("Class balance", $"{Count(profile.Rows)} rows", Bars.Rows(bars, 0)) : Html.None;
    }

    private Html MissingValues()
    {
        var gaps = profile.Columns.Where(column => column.Missing > 0)
            .OrderByDescending(column => column.Missing)
            .ToList();
        var bars = gaps.Take(12).Select(column =>
            (column.Name, new double[] { column.Missing },
                $"{Count(column.Missing)} · {Percent((double)column.Missing / profile.Rows)}"));
        var note = gaps.Count == 0 ? "No value is missing." : $"In {gaps.Count} of {profile.Columns.Count} columns";
        return Card("Missing values", note, Bars.Rows(bars, firstSeries: 1, full: profile.Rows));
    }

    private IEnumerable<Html> Describe(ColumnProfile column)
    {
        var name = Shorten(column.Name);
        if (column.Text is { } text)
        {
            yield return Card(
                $"{name}: word count", Means(text.Words), Bars.Histogram(text.Words.Histogram, FirstSeries));
            yield return Card(
                $"{name}: sentiment", Means(text.Sentiment), Bars.Histogram(text.Sentiment.Histogram, FirstSeries));
            foreach (var list in text.TellingWords)
            {
                var side = HasClasses
                    ? Shorten(names[list.Series])
                    : list.Series == 0 ? "lower values" : "higher values";
                var bars = list.Words.Select(
                    word => (word.Word, new[] { word.Strength }, Quantity(Math.Round(word.Strength, 1))));
                yield return Card(
                    $"Words that point to “{side}”", $"In {name}, by standard errors", Bars.Rows(bars, list.Series));
            }
        }
        else if (column.Values is { } values)
        {
            yield return Card(name, Summary(values, column.Kind), Bars.Histogram(values.Histogram, FirstSeries));
        }
        else
        {
            yield return TopValues(column);
        }
    }

    private Html TopValues(ColumnProfile column)
    {
        var hasRate = column.Top.Any(bar => bar.Rate is not null);
        var figure = !hasRate
            ? ""
            : HasClasses ? $", each with its share of “{Shorten(names[1])}”" : ", each with its mean target";
        var bars = column.Top.Select(bar => (
            bar.Label,
            bar.Counts.Select(count => (double)count).ToArray(),
            bar.Rate is not { } rate ? Count(bar.Counts.Sum()) : HasClasses ? Percent(rate) : Quantity(rate)));
        var values = column.Distinct > column.Top.Count
            ? $"the top {column.Top.Count} of {Count(column.Distinct)}"
            : Count(column.Distinct);
        return Card(Shorten(column.Name), $"Rows of {values} values{figure}", Bars.Rows(bars, FirstSeries));
    }

    private static string Summary(Distribution values, ColumnKind kind)
    {
        string Quartile(int place) => Distributions.Spell(values.Quantiles[place], kind);
        return $"{Quartile(0)} to {Quartile(4)}, median {Quartile(2)}";
    }

    private string Means(Distribution values) => "Mean " + string.Join(
        ", ",
        values.MeanBySeries.Zip(names)
            .Where(pair => pair.First is not null)
            .Select(pair => $"{Quantity(Math.Round(pair.First!.Value, 2) + 0.0)} in {Shorten(pair.Second)}"));

    private Html Associations()
    {
        var (columns, strengths) = profile.Associations;
        return columns.Count < 2 ? Html.None : Card(
            "How columns go together",
            "Pearson's correlation between numbers, from −1 to 1; Cramér's V with a category, from 0 to 1.",
            Bars.HeatMap(columns, (row, column) => row == column
                ? ("", 0)
                : (Quantity(Math.Round(strengths[row][column], 2) + 0.0), strengths[row][column])),
            wide: true);
    }
}
