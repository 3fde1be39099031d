using ServerlessML.Scoring.Notices;
using Point = (double X, double Y);

namespace ServerlessML.Training.Reports;

/// <summary>An axis that runs between round numbers.</summary>
internal sealed record Axis(string Title, double Low, double Step, int Steps, Func<double, string> Spell)
{
    public double High => Low + (Step * Steps);

    public static Axis OfShares(string title) => new(title, 0, 0.25, 4, Wording.Percent);

    public static Axis Covering(string title, IReadOnlyCollection<double> values)
    {
        var (least, most) = (values.Min(), values.Max());
        var rough = Math.Max((most - least) / 4, Math.Max(Math.Abs(most) * 1e-9, 1e-12));
        var unit = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        var step = unit * (rough <= unit ? 1 : rough <= 2 * unit ? 2 : rough <= 5 * unit ? 5 : 10);
        var low = Math.Floor(least / step) * step;
        var steps = Math.Clamp((int)Math.Ceiling((most - low) / step), 1, 6);
        return new Axis(title, low, step, steps, value => Wording.Quantity(Math.Abs(value) < step / 2 ? 0 : value));
    }

    public double ShareAt(double value) => (value - Low) / (High - Low);
}

/// <summary>Lines and dots over two axes, in SVG.</summary>
internal sealed class Plot(Axis across, Axis up)
{
    // The drawing area, inside a picture of 320 by 280.
    private const double Left = 58;
    private const double Top = 10;
    private const double Width = 244;
    private const double Height = 226;

    public Html Line(IEnumerable<Point> points, string style = "line") =>
        $"""<polyline class="{style}" points="{points.Select(point => Html.Of($"{X(point.X)},{Y(point.Y)} "))}"/>""";

    public Html Dots(IEnumerable<Point> points, string style, double radius)
    {
        var dots = points.Select(point => Html.Of($"""<circle cx="{X(point.X)}" cy="{Y(point.Y)}" r="{radius}"/>"""));
        return $"""<g class="{style}">{dots}</g>""";
    }

    public Html Draw(params Html[] marks)
    {
        var columns = Ticks(across).Select(value => Html.Of($"""
            {Line([(value, up.Low), (value, up.High)], "grid")}
            <text x="{X(value)}" y="{Top + Height + 16}" text-anchor="middle">{across.Spell(value)}</text>
            """));
        var rows = Ticks(up).Select(value => Html.Of($"""
            {Line([(across.Low, value), (across.High, value)], "grid")}
            <text x="{Left - 6}" y="{Y(value) + 4}" text-anchor="end">{up.Spell(value)}</text>
            """));
        return $"""
            <svg class="plot" viewBox="0 0 320 280" role="img" aria-label="{up.Title} against {across.Title}"
            data-area="{Left} {Top} {Width} {Height}">{columns}{rows}{marks}
            <text x="{Left + (Width / 2)}" y="274" text-anchor="middle">{across.Title}</text>
            <text transform="translate(10 {Top + (Height / 2)}) rotate(-90)" text-anchor="middle">{up.Title}</text></svg>
            """;
    }

    private static IEnumerable<double> Ticks(Axis axis) =>
        Enumerable.Range(0, axis.Steps + 1).Select(step => axis.Low + (step * axis.Step));

    private double X(double value) => Left + (Width * across.ShareAt(value));

    private double Y(double value) => Top + (Height * (1 - up.ShareAt(value)));
}
