using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Evaluation;
using static ServerlessML.Scoring.Notices.Wording;
using static ServerlessML.Training.Evaluation.MetricText;
using static ServerlessML.Training.Reports.Page;

namespace ServerlessML.Training.Reports;

/// <summary>The half of a report that describes the candidates and the winner.</summary>
internal sealed class ModelSection(Assessment assessment)
{
    private const int MaxImportances = 15;
    private const int MaxClassesDrawn = 20;
    private const double MinDotRadius = 2;
    private const double MaxDotRadius = 8;

    private readonly Performance _performance = assessment.Performance;

    public Html Render()
    {
        var coefficients = CoefficientsCard.Render(assessment);
        return $"""
            <h2>Model</h2>{PeriodsSection.Render(assessment)}{Charts()}
            <div class="cards halves">{AllMetrics()}{Importances()}{Leaderboard()}{PerClass()}{coefficients}</div>
            """;
    }

    private Html Charts() => assessment.Task switch
    {
        TaskKind.Binary => Html.Of($"""
            <div class="cards">{ThresholdSection.Slider(assessment, assessment.Threshold!)}
            {ThresholdSection.Curves(_performance)}{Calibration()}</div>
            """),
        TaskKind.Multiclass => Html.Of($"""<div class="cards halves">{ConfusionMatrix()}{Calibration()}</div>"""),
        _ => Html.Of($"""<div class="cards halves">{RegressionCharts.Render(_performance)}</div>"""),
    };

    private Html AllMetrics()
    {
        var rows = _performance.Metrics.Select(TableRows.OfMetric);
        return Card(
            "All figures",
            "Each beside what you would get without reading any column.",
            Table(["figure", "value", "95% interval", "without a model"], rows, style: "figures"),
            wide: true);
    }

    private Html Importances()
    {
        if (assessment.Importances.Count < 2)
        {
            return Html.None;
        }

        var bars = assessment.Importances
            .Take(MaxImportances)
            .Select(importance => new HorizontalBar(importance.Column, [importance.Share], Percent(importance.Share)));
        return Card(
            $"What it relies on{TimeSplitText.ServedSuffix(assessment)}",
            "Each column's share of how far predictions move when columns are shuffled.",
            BarCharts.Horizontal(bars, BarCharts.AccentSeries),
            wide: true);
    }

    private Html Leaderboard()
    {
        var note = TableRows.LeaderboardNote(assessment);
        string[] headings =
        [
            "learner",
            "settings",
            NameOf(assessment.RankingMetric),
            "spread",
            .. TableRows.ScoringTimeCell(assessment, "scoring"),
        ];
        var rows = assessment.Leaderboard.Select(string[] (entry) =>
        [
            entry.Learner,
            TableRows.SettingsOrError(entry),
            OrDash(entry.Score, Score),
            OrDash(entry.Spread, spread => $"± {Score(spread)}"),
            .. TableRows.ScoringTimeCell(assessment, entry.DescribePrice()),
        ]);
        return Card("Leaderboard", note, Table(headings, rows, textColumns: 2, style: "ranked"), wide: true);
    }

    private Html PerClass()
    {
        if (_performance.PerClass.Count == 0)
        {
            return Html.None;
        }

        var rows = _performance.PerClass.Zip(assessment.ClassLabels(), (metrics, label) => new[]
        {
            Shorten(label), Count(metrics.Rows), Percent(metrics.Precision), Percent(metrics.Recall), Score(metrics.F1),
        });
        return Card(
            "By class",
            "When each row is given its likeliest class.",
            Table(["class", "rows", "precision", "recall", "F1"], rows),
            wide: true);
    }

    private Html ConfusionMatrix()
    {
        var counts = _performance.Confusion;
        if (counts.Count > MaxClassesDrawn)
        {
            return Html.None;
        }

        return Card(
            "Confusion matrix",
            "A row is the actual class, and a column the predicted one.",
            HeatMap.Draw(assessment.Classes, CellAt));

        HeatMapCell CellAt(int actual, int predicted)
        {
            var count = counts[actual][predicted];
            var rowsOfClass = Math.Max(1, counts[actual].Sum());
            return new HeatMapCell(Count(count), Shade: (double)count / rowsOfClass);
        }
    }

    /// <summary>A reliability diagram. The more rows a bin has, the larger its dot.</summary>
    private Html Calibration()
    {
        var bins = _performance.Calibration;
        var plot = new Plot(Axis.OfShares("probability given"), Axis.OfShares("how often it came true"));
        var diagonal = plot.Line([(0, 0), (1, 1)], "guide");
        var line = plot.Line(bins.Select(bin => (bin.Predicted, bin.Observed)));
        var dots = bins.Select(bin => plot.Dots([(bin.Predicted, bin.Observed)], "dots", RadiusOf(bin)));
        return Card("Calibration", "True probabilities lie on the dashes", plot.Draw([diagonal, line, .. dots]));

        double RadiusOf(CalibrationBin bin) =>
            MinDotRadius + ((MaxDotRadius - MinDotRadius) * Math.Sqrt((double)bin.Rows / _performance.Rows));
    }
}
