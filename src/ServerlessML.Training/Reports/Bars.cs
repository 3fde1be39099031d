using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Profiling;

namespace ServerlessML.Training.Reports;

/// <summary>Bar charts and heat maps, as plain elements that fit any width.</summary>
internal static class Bars
{
    /// <summary>Labelled bars, each made of one part for each series.</summary>
    /// <param name="firstSeries">The colour of the first part.</param>
    /// <param name="full">The length that fills the chart; by default, that of the longest bar.</param>
    public static Html Rows(
        IEnumerable<(string Label, double[] Parts, string Figure)> bars, int firstSeries, double? full = null)
    {
        var all = bars.ToList();
        var longest = full ?? all.Select(bar => bar.Parts.Sum()).Append(double.Epsilon).Max();
        var rows = all.Select(bar => Html.Of($"""
            <span class="label" title="{Page.Shorten(bar.Label)}">{Page.Shorten(bar.Label)}</span>
            <span class="track">{Parts(bar.Parts, longest, "width", firstSeries)}</span>
            <span class="figure">{bar.Figure}</span>
            """));
        return $"""<div class="bars">{rows}</div>""";
    }

    public static Html Histogram(IReadOnlyList<Bar> bars, int firstSeries)
    {
        var tallest = Math.Max(1, bars.Max(bar => bar.Counts.Sum()));
        var columns = bars.Select(bar => Html.Of($"""
            <span title="from {bar.Label}: {Wording.Count(bar.Counts.Sum())} rows">
            {Parts([.. bar.Counts.Select(count => (double)count)], tallest, "height", firstSeries)}</span>
            """));

        // Few bars are each named. Of many, the first, the middle and the last are.
        var isEachNamed = bars.Count <= 7;
        var named = isEachNamed ? bars : [bars[0], bars[bars.Count / 2], bars[^1]];
        return $"""
            <div class="histogram">{columns}</div>
            <div class="axis{(isEachNamed ? " each" : "")}">
            {named.Select(bar => Html.Of($"<span>{bar.Label}</span>"))}</div>
            """;
    }

    public static Html Legend(IEnumerable<string> names)
    {
        var keys =
            names.Select((name, series) => Html.Of($"""<span><i class="s{series}"></i>{Page.Shorten(name)}</span>"""));
        return $"""<p class="legend">{keys}</p>""";
    }

    /// <summary>A square table whose columns are numbered as its rows are.</summary>
    /// <param name="cell">A cell's text, and its shade from -1 to 1.</param>
    public static Html HeatMap(IReadOnlyList<string> names, Func<int, int, (string Text, double Shade)> cell)
    {
        var places = Enumerable.Range(0, names.Count).ToList();
        Html Cell((string Text, double Shade) value) => $"""
            <td class="{(value.Shade < 0 ? "cold" : "warm")}{(Math.Abs(value.Shade) > 0.65 ? " deep" : "")}"
            style="--shade:{Math.Abs(value.Shade) * 100}%">{value.Text}</td>
            """;
        var rows = places.Select(row => Html.Of($"""
            <tr><th class="words">{Page.Shorten(names[row])} <b>{row + 1}</b></th>
            {places.Select(column => Cell(cell(row, column)))}</tr>
            """));
        return $"""
            <div class="scroll"><table class="heat">
            <tr><th></th>{places.Select(place => Html.Of($"<th><b>{place + 1}</b></th>"))}</tr>{rows}</table></div>
            """;
    }

    private static IEnumerable<Html> Parts(double[] parts, double full, string side, int firstSeries) => parts
        .Select((part, series) =>
            Html.Of($"""<i class="s{firstSeries + series}" style="{side}:{100 * (part / full)}%"></i>"""));
}
