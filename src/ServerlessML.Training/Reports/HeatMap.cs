namespace ServerlessML.Training.Reports;

/// <summary>A square table of shaded cells, whose columns are numbered as its rows are.</summary>
internal static class HeatMap
{
    // A cell darker than this gets light text.
    private const double DeepShade = 0.65;

    /// <param name="cellAt">Takes a row and a column.</param>
    public static Html Draw(IReadOnlyList<string> names, Func<int, int, HeatMapCell> cellAt)
    {
        var indices = Enumerable.Range(0, names.Count).ToList();
        var headings = indices.Select(column => Html.Of($"<th><b>{column + 1}</b></th>"));
        var rows = indices.Select(row => Html.Of($"""
            <tr><th class="words">{Page.Shorten(names[row])} <b>{row + 1}</b></th>
            {indices.Select(column => DrawCell(cellAt(row, column)))}</tr>
            """));
        return $"""
            <div class="scroll"><table class="heat">
            <tr><th></th>{headings}</tr>{rows}</table></div>
            """;
    }

    private static Html DrawCell(HeatMapCell cell)
    {
        var depth = Math.Abs(cell.Shade);
        var hue = cell.Shade < 0 ? "cold" : "warm";
        var style = depth > DeepShade ? $"{hue} deep" : hue;
        return $"""
            <td class="{style}"
            style="--shade:{depth * 100}%">{cell.Text}</td>
            """;
    }
}

/// <param name="Shade">From -1 to 1.</param>
internal readonly record struct HeatMapCell(string Text, double Shade);
