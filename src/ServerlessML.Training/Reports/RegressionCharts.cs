using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Evaluation;

namespace ServerlessML.Training.Reports;

/// <summary>For a number: predictions against actual values, and the residuals.</summary>
internal static class RegressionCharts
{
    private const double DotRadius = 2;

    public static Html Render(Performance performance)
    {
        var values = performance.Sample.SelectMany(row => new[] { row.Actual, row.Predicted });
        var axis = Axis.Covering("predicted", [.. values]);
        return $"{PredictedAgainstActual(performance, axis)}{Residuals(performance.Sample, axis)}";
    }

    private static Html PredictedAgainstActual(Performance performance, Axis axis)
    {
        var sample = performance.Sample;
        var rowsShown = sample.Count < performance.Rows
            ? $"{Wording.Count(sample.Count)} of {Wording.Count(performance.Rows)} rows"
            : "Every tested row";
        var plot = new Plot(axis, axis with { Title = "actual" });
        var chart = plot.Draw(
            plot.Line([(axis.Low, axis.Low), (axis.High, axis.High)], "guide"),
            plot.Dots(sample.Select(row => (row.Predicted, row.Actual)), "cloud", DotRadius));
        return Page.Card("Predicted against actual", $"{rowsShown}; a perfect model lies on the dashes", chart);
    }

    private static Html Residuals(IReadOnlyList<PredictedValue> sample, Axis axis)
    {
        var points = sample.Select(row => (row.Predicted, Residual: row.Actual - row.Predicted)).ToList();
        var residualAxis = Axis.Covering("actual − predicted", [0, .. points.Select(point => point.Residual)]);
        var plot = new Plot(axis, residualAxis);
        var chart = plot.Draw(
            plot.Line([(axis.Low, 0), (axis.High, 0)], "guide"),
            plot.Dots(points, "cloud", DotRadius));
        return Page.Card("Residuals", "A pattern here is something that the model missed", chart);
    }
}
