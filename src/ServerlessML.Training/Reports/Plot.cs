namespace ServerlessML.Training.Reports;

using Point = (double X, double Y);

/// <summary>Lines and dots over two axes, in SVG.</summary>
internal sealed class Plot(Axis xAxis, Axis yAxis)
{
    // The drawing area, inside a picture of 320 by 280.
    private const double Left = 58;
    private const double Top = 10;
    private const double Width = 244;
    private const double Height = 226;
    private const double CenterX = Left + (Width / 2);
    private const double CenterY = Top + (Height / 2);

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
            <text x="{X(value)}" y="{Top + Height + 16}" text-anchor="middle">{xAxis.Format(value)}</text>
            """));
        var yTicks = yAxis.Ticks.Select(value => Html.Of($"""
            {Line([(xAxis.Low, value), (xAxis.High, value)], "grid")}
            <text x="{Left - 6}" y="{Y(value) + 4}" text-anchor="end">{yAxis.Format(value)}</text>
            """));
        return $"""
            <svg class="plot" viewBox="0 0 320 280" role="img" aria-label="{yAxis.Title} against {xAxis.Title}"
            data-area="{Left} {Top} {Width} {Height}">{xTicks}{yTicks}{marks}
            <text x="{CenterX}" y="274" text-anchor="middle">{xAxis.Title}</text>
            <text transform="translate(10 {CenterY}) rotate(-90)" text-anchor="middle">{yAxis.Title}</text></svg>
            """;
    }

    private double X(double value) => Left + (Width * xAxis.ShareAt(value));

    private double Y(double value) => Top + (Height * (1 - yAxis.ShareAt(value)));
}
