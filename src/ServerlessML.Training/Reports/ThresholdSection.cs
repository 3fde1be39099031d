using System.Globalization;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Evaluation;
using static ServerlessML.Training.Reports.Page;

namespace ServerlessML.Training.Reports;

/// <summary>
/// For two classes: the slider, its confusion matrix, and the curves that it moves along. report.js fills them in.
/// </summary>
internal static class ThresholdSection
{
    private const double MarkerRadius = 5;

    public static Html Slider(Assessment assessment, ThresholdChoice choice)
    {
        var current = TableRows.AtThreshold(assessment)!;
        var threshold = current.Threshold;
        var points = assessment.Performance.OperatingPoints;
        var index = points.ToList().IndexOf(current);
        var data = string.Join(';', points.Select(ToScriptData));
        Html content = $"""
            <div class="tradeoff"><div>
            <label for="threshold">Flag from a probability of
            <strong id="threshold-value">{Wording.Score(threshold)}</strong></label>
            <input id="threshold" type="range" min="0" max="{points.Count - 1}" value="{index}" data-points="{data}">
            <dl><div><dt>recall</dt><dd id="recall"></dd></div><div><dt>precision</dt><dd id="precision"></dd></div>
            <div><dt>share flagged</dt><dd id="flagged"></dd></div></dl></div>
            {ConfusionMatrix(current, assessment.ClassLabels())}</div>
            """;
        var note = choice.Tested is null
            ? "Move the slider to try another threshold. It changes nothing in the model."
            : $"The slider starts at the tested model's threshold, {Wording.Score(threshold)}; move it to try another. "
                + $"The served version is a refit, and flags from {Wording.Score(choice.Value)}.";
        return Card("What a threshold catches and costs", note, content, wide: true);
    }

    public static Html Curves(Performance performance)
    {
        if (performance.Find(Metric.AucRoc) is not { } aucRoc || performance.Find(Metric.AucPr) is not { } aucPr)
        {
            return Html.None;
        }

        var points = performance.OperatingPoints;
        return $"{RocCurve(points, aucRoc)}{PrecisionRecallCurve(points, aucPr)}";
    }

    /// <summary>In the order that report.js reads.</summary>
    private static string ToScriptData(OperatingPoint point) => string.Create(
        CultureInfo.InvariantCulture,
        $"{point.Threshold:G6},{point.TruePositives},{point.FalsePositives},"
            + $"{point.FalseNegatives},{point.TrueNegatives}");

    private static Html ConfusionMatrix(OperatingPoint point, IReadOnlyList<string> labels)
    {
        return $"""
            <table class="confusion"><tr><th></th><th>flagged</th><th>passed</th></tr>
            <tr><th>{Shorten(labels[1])}</th>{Cell("true-positives", "right", point.TruePositives, "caught")}
            {Cell("false-negatives", "wrong", point.FalseNegatives, "missed")}</tr>
            <tr><th>{Shorten(labels[0])}</th>{Cell("false-positives", "wrong", point.FalsePositives, "false alarms")}
            {Cell("true-negatives", "right", point.TrueNegatives, "rightly passed")}</tr></table>
            """;

        static Html Cell(string id, string style, int count, string meaning) =>
            $"""<td class="{style}"><strong id="{id}">{Wording.Count(count)}</strong>{meaning}</td>""";
    }

    private static Html RocCurve(IEnumerable<OperatingPoint> points, Metric area)
    {
        var plot = new Plot(Axis.OfShares("false alarms among the others"), Axis.OfShares("recall"));
        var chart = plot.Draw(
            plot.Line([(0, 0), (1, 1)], "guide"),
            plot.Line(points.Select(point => (FalsePositiveRate(point), Recall(point)))),
            plot.Dots([(0, 0)], "marker roc", MarkerRadius));
        return Card("ROC curve", AreaNote(area), chart);
    }

    private static Html PrecisionRecallCurve(IEnumerable<OperatingPoint> points, Metric area)
    {
        var plot = new Plot(Axis.OfShares("recall"), Axis.OfShares("precision"));
        var curve = points.Where(point => point.TruePositives > 0).Select(point => (Recall(point), Precision(point)));
        var chart = plot.Draw(
            plot.Line([(0, area.Baseline), (1, area.Baseline)], "guide"),
            plot.Line(curve),
            plot.Dots([(0, 0)], "marker pr", MarkerRadius));
        return Card("Precision and recall", AreaNote(area), chart);
    }

    private static string AreaNote(Metric area) => $"Area {Wording.Score(area.Value)}; chance is dashed";

    private static double Recall(OperatingPoint point) => Share(point.TruePositives, point.FalseNegatives);

    private static double Precision(OperatingPoint point) => Share(point.TruePositives, point.FalsePositives);

    private static double FalsePositiveRate(OperatingPoint point) => Share(point.FalsePositives, point.TrueNegatives);

    private static double Share(int part, int rest) => (double)part / (part + rest);
}
