using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Profiling;
using static ServerlessML.Scoring.Notices.Wording;
using static ServerlessML.Training.Reports.Page;

namespace ServerlessML.Training.Reports;

/// <summary>The half of a report that describes the data.</summary>
internal sealed class DataSection(DataProfile profile, IReadOnlyList<string> seriesNames)
{
    private const int MaxColumns = 60;
    private const int MaxMissingValueBars = 12;

    private bool HasClasses => seriesNames.Count > 1;

    // Rows that are not divided by class take the accent colour, not the first class's grey.
    private int FirstSeries => HasClasses ? 0 : BarCharts.AccentSeries;

    public Html Render()
    {
        var shown = profile.Columns.Take(MaxColumns).ToList();
        var omitted = profile.Columns.Count - shown.Count;
        return $"""
            <h2>Data</h2>
            <div class="cards halves">{TargetCard()}{MissingValues()}</div>
            <h2>Columns</h2>
            {(HasClasses ? BarCharts.Legend(seriesNames) : Html.None)}
            {Note(omitted > 0 ? $"The first {MaxColumns} columns; {omitted} more are not drawn." : null)}
            <div class="cards">{shown.SelectMany(ColumnCards)}{Associations()}</div>
            """;
    }

    /// <summary>Adding zero keeps a tiny negative value from showing as -0.</summary>
    private static string TwoDecimals(double value) => Quantity(Math.Round(value, 2) + 0.0);

    private static string RangeAndMedian(Distribution values, ColumnKind kind)
    {
        var min = Distributions.Format(values.Quantiles[0], kind);
        var median = Distributions.Format(values.Quantiles[2], kind);
        var max = Distributions.Format(values.Quantiles[^1], kind);
        return $"{min} to {max}, median {median}";
    }

    private Html TargetCard()
    {
        if (profile.Target is { Distribution: { } values } target)
        {
            return HistogramCard($"Target: {Shorten(target.Name)}", RangeAndMedian(values, target.Kind), values);
        }

        return HasClasses ? ClassBalance() : Html.None;
    }

    private Html ClassBalance()
    {
        var bars = profile.Series.Select((series, index) =>
        {
            // Only the class's own segment has a length, which gives the bar that class's colour.
            var segments = new double[seriesNames.Count];
            segments[index] = series.Rows;
            return new HorizontalBar(seriesNames[index], segments, CountAndShare(series.Rows));
        });
        return Card("Class balance", $"{Count(profile.Rows)} rows", BarCharts.Horizontal(bars, FirstSeries));
    }

    private Html MissingValues()
    {
        var incomplete = profile.Columns.Where(column => column.Missing > 0).ToList();
        var bars = incomplete
            .OrderByDescending(column => column.Missing)
            .Take(MaxMissingValueBars)
            .Select(column => new HorizontalBar(column.Name, [column.Missing], CountAndShare(column.Missing)));
        var note = incomplete.Count == 0
            ? "No value is missing."
            : $"In {incomplete.Count} of {profile.Columns.Count} columns";
        return Card("Missing values", note, BarCharts.Horizontal(bars, BarCharts.AccentSeries, profile.Rows));
    }

    private IEnumerable<Html> ColumnCards(ColumnProfile column)
    {
        var name = Shorten(column.Name);
        if (column.Text is { } text)
        {
            return
            [
                HistogramCard($"{name}: word count", MeansBySeries(text.WordCounts), text.WordCounts),
                HistogramCard($"{name}: sentiment", MeansBySeries(text.Sentiment), text.Sentiment),
                .. text.Keywords.Select(keywords => KeywordCard(name, keywords)),
            ];
        }

        return column.Distribution is { } values
            ? [HistogramCard(name, RangeAndMedian(values, column.Kind), values)]
            : [TopValues(column)];
    }

    private Html HistogramCard(string title, string note, Distribution values) =>
        Card(title, note, BarCharts.Histogram(values.Histogram, FirstSeries));

    private Html KeywordCard(string column, KeywordList keywords)
    {
        var direction = keywords.Series == 0 ? "lower values" : "higher values";
        var outcome = HasClasses ? Shorten(seriesNames[keywords.Series]) : direction;
        var bars = keywords.Words.Select(word =>
            new HorizontalBar(word.Word, [word.Strength], Quantity(Math.Round(word.Strength, 1))));
        return Card(
            $"Words that point to “{outcome}”",
            $"In {column}, by standard errors",
            BarCharts.Horizontal(bars, keywords.Series));
    }

    private Html TopValues(ColumnProfile column)
    {
        var shown = column.Distinct > column.TopValues.Count
            ? $"the top {column.TopValues.Count} of {Count(column.Distinct)}"
            : Count(column.Distinct);
        var note = $"Rows of {shown} values";
        if (column.TopValues.Any(bar => bar.TargetMean is not null))
        {
            var rate = HasClasses ? $"share of “{Shorten(seriesNames[1])}”" : "mean target";
            note += $", each with its {rate}";
        }

        var bars = column.TopValues.Select(bar => new HorizontalBar(bar.Label, [.. bar.Counts], CaptionOf(bar)));
        return Card(Shorten(column.Name), note, BarCharts.Horizontal(bars, FirstSeries));
    }

    private Html Associations()
    {
        var (columns, strengths) = profile.Associations;
        if (columns.Count < 2)
        {
            return Html.None;
        }

        return Card(
            "How columns go together",
            "Pearson's correlation between numbers, from −1 to 1; Cramér's V with a category, from 0 to 1.",
            HeatMap.Draw(columns, CellAt),
            wide: true);

        HeatMapCell CellAt(int row, int column) => row == column
            ? new HeatMapCell("", Shade: 0)
            : new HeatMapCell(TwoDecimals(strengths[row][column]), strengths[row][column]);
    }

    private string CaptionOf(Bar bar) => bar.TargetMean switch
    {
        null => Count(bar.Counts.Sum()),
        double share when HasClasses => Percent(share),
        double mean => Quantity(mean),
    };

    private string CountAndShare(int rows) => $"{Count(rows)} · {Percent((double)rows / profile.Rows)}";

    private string MeansBySeries(Distribution values)
    {
        var means = values.MeanBySeries
            .Zip(seriesNames, (mean, name) => mean is null ? null : $"{TwoDecimals(mean.Value)} in {Shorten(name)}")
            .OfType<string>();
        return $"Mean {string.Join(", ", means)}";
    }
}
