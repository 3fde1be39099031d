namespace ServerlessML.Training.Reports;

using Point = (double X, double Y);

/// <summary>Lines and dots over two axes, in SVG.</summary>
/// <param name="width">That of the drawing area.</param>
internal sealed class Plot(Axis xAxis, Axis yAxis, double width = Plot.DefaultWidth)
{
    public const double DefaultWidth = 244;

    // The drawing area and its margins.
    private const double Left = 58;
    private const double Right = 18;
    private const double Top = 10;
    private const double Height = 226;
    private const double Bottom = 44;
    private const double PictureHeight = Top + Height + Bottom;

    // Where the labels stand, and how far a tick's text is lowered to be centred on its line.
    private const double XTicksY = Top + Height + 16;
    private const double XTitleY = PictureHeight - 6;
    private const double YTicksX = Left - 6;
    private const double YTitleX = 10;
    private const double YTitleY = Top + (Height / 2);
    private const double HalfTextHeight = 4;

    private const double MaxZoom = 1.3;

    public Html Line(IEnumerable<Point> points, string style = "line")
    {
        var coordinates = points.Select(point => Html.Of($"{X(point.X)},{Y(point.Y)} "));
        return $"""<polyline class="{style}" points="{coordinates}"/>""";
    }

    public Html Dots(IEnumerable<Point> points, string style, double radius)
    {
        var dots = points.Select(point => Html.Of($"""<circle cx="{X(point.X)}" cy="{Y(point.Y)}" r="{radius}"/>"""));
        return $"""<g class="{style}">{dots}</g>""";
    }

    public Html Draw(params Html[] marks)
    {
        var xTicks = xAxis.Ticks.Select(value => Html.Of($"""
            {Line([(value, yAxis.Low), (value, yAxis.High)], "grid")}
            <text x="{X(value)}" y="{XTicksY}" text-anchor="middle">{xAxis.Format(value)}</text>
            """));
        var yTicks = yAxis.Ticks.Select(value => Html.Of($"""
            {Line([(xAxis.Low, value), (xAxis.High, value)], "grid")}
            <text x="{YTicksX}" y="{Y(value) + HalfTextHeight}" text-anchor="end">{yAxis.Format(value)}</text>
            """));
        var pictureWidth = Left + width + Right;
        return $"""
            <svg class="plot" viewBox="0 0 {pictureWidth} {PictureHeight}" style="max-width:{MaxZoom * pictureWidth}px"
            role="img" aria-label="{yAxis.Title} against {xAxis.Title}"
            data-area="{Left} {Top} {width} {Height}">{xTicks}{yTicks}{marks}
            <text x="{Left + (width / 2)}" y="{XTitleY}" text-anchor="middle">{xAxis.Title}</text>
            <text transform="translate({YTitleX} {YTitleY}) rotate(-90)" text-anchor="middle">{yAxis.Title}</text></svg>
            """;
    }

    private double X(double value) => Left + (width * xAxis.ShareAt(value));

    private double Y(double value) => Top + (Height * (1 - yAxis.ShareAt(value)));
}
