using ServerlessML.Training.Evaluation;

namespace ServerlessML.Training.Reports;

/// <summary>Metrics over periods that follow each other: a line for each series, with its intervals.</summary>
/// <param name="Periods">Their names, the oldest first.</param>
internal sealed record PeriodChart(IReadOnlyList<string> Periods, IReadOnlyList<PeriodSeries> Series)
{
    private const double DotRadius = 3;

    // About what a character of a tick's label takes, with its share of the gap to the next label.
    private const double CharacterWidth = 7;

    /// <summary>A level to draw in dashes.</summary>
    public double? Target { get; init; }

    public double Width { get; init; } = Plot.DefaultWidth;

    /// <summary>For metrics from 0 to 1, shown as percentages.</summary>
    public Html DrawShares(string title) => Draw(Axis.OfSharesFrom(title, Levels().DefaultIfEmpty().Min()));

    public Html DrawNumbers(string title) => Draw(Axis.Covering(title, [.. Levels().DefaultIfEmpty()]));

    private static Html DrawSeries(Plot plot, PeriodSeries series, int colour)
    {
        List<(double X, double Y)> points = [];
        List<Html> intervals = [];
        foreach (var (period, metric) in series.Metrics.Index())
        {
            if (metric is not null)
            {
                points.Add((period, metric.Value));
            }

            if (metric is { Low: { } low, High: { } high })
            {
                intervals.Add(plot.Line([(period, low), (period, high)], "interval"));
            }
        }

        var dots = plot.Dots(points, "dots", DotRadius);
        return $"""<g class="series s{colour}">{intervals}{plot.Line(points)}{dots}</g>""";
    }

    private IEnumerable<double> Levels() => Series
        .SelectMany(series => series.Metrics)
        .SelectMany(metric => new[] { metric?.Value, metric?.Low, metric?.High })
        .Append(Target)
        .OfType<double>();

    private Html Draw(Axis yAxis)
    {
        var labelsThatFit = Math.Max(1, (int)(Width / CharacterWidth / Periods.Max(period => period.Length)));
        var xAxis = Axis.OfLabels("period", Periods, labelsThatFit);
        var plot = new Plot(xAxis, yAxis, Width);
        var target = Target is { } level ? plot.Line([(xAxis.Low, level), (xAxis.High, level)], "guide") : Html.None;
        var lines = Series.Select((series, index) => DrawSeries(plot, series, BarCharts.AccentSeries + index));
        var legend = Series.Count > 1
            ? BarCharts.Legend(Series.Select(series => series.Name), BarCharts.AccentSeries)
            : Html.None;
        return $"{legend}{plot.Draw([target, .. lines])}";
    }
}

/// <param name="Metrics">One for each period; null where its rows cannot give the metric.</param>
internal sealed record PeriodSeries(string Name, IReadOnlyList<Metric?> Metrics);
