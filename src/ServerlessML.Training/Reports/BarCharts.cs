using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Profiling;

namespace ServerlessML.Training.Reports;

/// <summary>Stacked bar charts, as plain elements that fit any width. Each series has its own colour.</summary>
internal static class BarCharts
{
    /// <summary>The series with the accent colour. Series 0, the negative class, is grey.</summary>
    public const int AccentSeries = 1;

    private const int MaxLabelledBins = 7;

    /// <param name="firstSeries">The series, and so the colour, of each bar's first segment.</param>
    /// <param name="fullLength">The length that fills the chart; by default, that of the longest bar.</param>
    public static Html Horizontal(IEnumerable<HorizontalBar> bars, int firstSeries, double? fullLength = null)
    {
        var all = bars.ToList();
        var longest = fullLength ?? all.Select(bar => bar.Segments.Sum()).Append(double.Epsilon).Max();
        var rows = all.Select(bar => Html.Of($"""
            <span class="label" title="{Page.Shorten(bar.Label)}">{Page.Shorten(bar.Label)}</span>
            <span class="track">{Stack(bar.Segments, longest, "width", firstSeries)}</span>
            <span class="figure">{bar.Caption}</span>
            """));
        return $"""<div class="bars">{rows}</div>""";
    }

    public static Html Histogram(IReadOnlyList<Bar> bins, int firstSeries)
    {
        var tallest = Math.Max(1, bins.Max(bin => bin.Counts.Sum()));
        var columns = bins.Select(bin => Html.Of($"""
            <span title="from {bin.Label}: {Wording.Count(bin.Counts.Sum(), "row")}">
            {Stack([.. bin.Counts], tallest, "height", firstSeries)}</span>
            """));

        // Of many bins, only the first, the middle and the last have room for a label.
        var isEachLabelled = bins.Count <= MaxLabelledBins;
        var labelled = isEachLabelled ? bins : [bins[0], bins[bins.Count / 2], bins[^1]];
        return $"""
            <div class="histogram">{columns}</div>
            <div class="{(isEachLabelled ? "axis each" : "axis")}">
            {labelled.Select(bin => Html.Of($"<span>{bin.Label}</span>"))}</div>
            """;
    }

    public static Html Legend(IEnumerable<string> seriesNames, int firstSeries = 0)
    {
        var keys = seriesNames.Select((name, series) =>
            Html.Of($"""<span><i class="s{firstSeries + series}"></i>{Page.Shorten(name)}</span>"""));
        return $"""<p class="legend">{keys}</p>""";
    }

    /// <param name="dimension">The CSS property that shows a segment's length.</param>
    private static IEnumerable<Html> Stack(double[] segments, double fullLength, string dimension, int firstSeries) =>
        segments.Select((length, series) =>
            Html.Of($"""<i class="s{firstSeries + series}" style="{dimension}:{100 * (length / fullLength)}%"></i>"""));
}

/// <param name="Segments">The bar's length in each series.</param>
/// <param name="Caption">The text after the bar.</param>
internal sealed record HorizontalBar(string Label, double[] Segments, string Caption);
