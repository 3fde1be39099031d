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
    public static Html Slider(Assessment assessment, double threshold)
    {
        var points = assessment.Performance.OperatingPoints;
        var own = points.Index().First(entry => entry.Item.Threshold == threshold);
        var table = string.Join(';', points.Select(point => string.Create(
            CultureInfo.InvariantCulture,
            $"{point.Threshold:G6},{point.TruePositives},{point.FalsePositives},"
                + $"{point.FalseNegatives},{point.TrueNegatives}")));
        var labels = assessment.ClassLabels();
        Html Cell(string id, string style, int count, string meaning) =>
            $"""<td class="{style}"><strong id="{id}">{Wording.Count(count)}</strong>{meaning}</td>""";
        return Card(
            "What a threshold catches and costs",
            "Move the slider to try another threshold. The model keeps its own until a recipe changes it.",
            $"""
            <div class="tradeoff"><div>
            <label for="threshold">Flag from a probability of
            <strong id="threshold-value">{Wording.Score(threshold)}</strong></label>
            <input id="threshold" type="range" min="0" max="{points.Count - 1}" value="{own.Index}" data-points="{table}">
            <dl><div><dt>recall</dt><dd id="recall"></dd></div><div><dt>precision</dt><dd id="precision"></dd></div>
            <div><dt>share flagged</dt><dd id="flagged"></dd></div></dl></div>
            <table class="confusion"><tr><th></th><th>flagged</th><th>passed</th></tr>
            <tr><th>{Shorten(labels[1])}</th>{Cell("true-positives", "right", own.Item.TruePositives, "caught")}
            {Cell("false-negatives", "wrong", own.Item.FalseNegatives, "missed")}</tr>
            <tr><th>{Shorten(labels[0])}</th>{Cell("false-positives", "wrong", own.Item.FalsePositives, "false alarms")}
            {Cell("true-negatives", "right", own.Item.TrueNegatives, "rightly passed")}</tr></table></div>
            """,
            wide: true);
    }

    public static IEnumerable<Html> Curves(Performance performance)
    {
        if (performance.Find(Metric.AucRoc) is not { } roc || performance.Find(Metric.AucPr) is not { } pr)
        {
            yield break;
        }

        static double Share(int part, int rest) => (double)part / (part + rest);
        var points = performance.OperatingPoints;
        var rocPlot = new Plot(Axis.OfShares("false alarms among the others"), Axis.OfShares("recall"));
        var rocLine = points.Select(point =>
            (Share(point.FalsePositives, point.TrueNegatives), Share(point.TruePositives, point.FalseNegatives)));
        yield return Card("ROC curve", $"Area {Wording.Score(roc.Value)}; chance is dashed", rocPlot.Draw(
            rocPlot.Line([(0, 0), (1, 1)], "guide"),
            rocPlot.Line(rocLine),
            rocPlot.Dots([(0, 0)], "marker roc", radius: 5)));

        var prPlot = new Plot(Axis.OfShares("recall"), Axis.OfShares("precision"));
        var prLine = points.Where(point => point.TruePositives > 0).Select(point =>
            (Share(point.TruePositives, point.FalseNegatives), Share(point.TruePositives, point.FalsePositives)));
        yield return Card("Precision and recall", $"Area {Wording.Score(pr.Value)}; chance is dashed", prPlot.Draw(
            prPlot.Line([(0, pr.Baseline), (1, pr.Baseline)], "guide"),
            prPlot.Line(prLine),
            prPlot.Dots([(0, 0)], "marker pr", radius: 5)));
    }
}
