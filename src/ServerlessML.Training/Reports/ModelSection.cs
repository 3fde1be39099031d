using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Learners;
using static ServerlessML.Scoring.Notices.Wording;
using static ServerlessML.Training.Evaluation.MetricText;
using static ServerlessML.Training.Reports.Page;

namespace ServerlessML.Training.Reports;

/// <summary>The half of a report that describes the candidates and the winner.</summary>
internal sealed class ModelSection(Assessment assessment)
{
    private const int MostImportances = 15;
    private const int MostClassesDrawn = 20;

    private readonly Performance _performance = assessment.Performance;

    public Html Render()
    {
        Html charts = assessment.Task switch
        {
            TaskKind.Binary => Html.Of($"""
                <div class="cards">{ThresholdSection.Slider(assessment, assessment.Threshold!.Value)}
                {ThresholdSection.Curves(_performance)}{Calibration()}</div>
                """),
            TaskKind.Multiclass => Html.Of($"""<div class="cards halves">{Confusion()}{Calibration()}</div>"""),
            _ => Html.Of($"""<div class="cards halves">{Errors()}</div>"""),
        };
        return $"""
            <h2>Model</h2>{charts}
            <div class="cards halves">{Figures()}{Importances()}{Leaderboard()}{PerClass()}{Coefficients()}</div>
            """;
    }

    private static string OrDash(double? value, Func<double, string> spell) => value is { } known ? spell(known) : "–";

    private Html Figures() => Card(
        "All figures",
        "The baseline is a model that ignores every column.",
        Table(
            ["figure", "value", "95% interval", "baseline"],
            _performance.Metrics.Select(figure => new[]
            {
                NameOf(figure.Name), Format(figure.Name, figure.Value), IntervalOf(figure), Format(
                    figure.Name, figure.Baseline),
            })));

    private Html Importances() => assessment.Importances.Count < 2 ? Html.None : Card(
        "What it relies on",
        "Each column's share of how far predictions move when columns are shuffled.",
        Bars.Rows(
            assessment.Importances.Take(MostImportances).Select(
                one => (one.Column, new[] { one.Share }, Percent(one.Share))),
            firstSeries: 1));

    private Html Leaderboard()
    {
        var note = assessment.Folds switch
        {
            0 => "The only candidate was fitted once, so its score is the held-out one.",
            1 => "Compared on a fifth of the training rows. The winner was then fitted on all of them.",
            var folds =>
                $"Mean and standard deviation over {folds} folds of the training rows. "
                    + "The winner was then fitted on all of them.",
        };
        var rows = assessment.Leaderboard.Select(entry => new[]
        {
            entry.Learner,
            entry.Error is { } error ? $"failed: {error}" : entry.DescribeSettings(),
            OrDash(entry.Score, Score),
            OrDash(entry.Spread, spread => $"± {Score(spread)}"),
        });
        return Card(
            "Leaderboard",
            note,
            Table(["learner", "settings", NameOf(assessment.RankingMetric), "spread"], rows, 2, "ranked"),
            wide: true);
    }

    private Html PerClass()
    {
        var rows = _performance.PerClass.Zip(assessment.ClassLabels(), (one, name) => new[]
        {
            Shorten(name), Count(one.Rows), Percent(one.Precision), Percent(one.Recall), Score(one.F1),
        });
        return _performance.PerClass.Count == 0 ? Html.None : Card(
            "By class",
            "When each row is given its likeliest class.",
            Table(["class", "rows", "precision", "recall", "F1"], rows),
            wide: true);
    }

    private Html Confusion()
    {
        var counts = _performance.Confusion;
        return counts.Count > MostClassesDrawn ? Html.None : Card(
            "Confusion matrix",
            "A row is the actual class, and a column the predicted one.",
            Bars.HeatMap(assessment.Classes, (actual, predicted) =>
                (Count(counts[actual][predicted]), (double)counts[actual][predicted] / Math.Max(
                    1, counts[actual].Sum()))));
    }

    private Html Calibration()
    {
        var plot = new Plot(Axis.OfShares("probability given"), Axis.OfShares("how often it came true"));
        var bins = _performance.Calibration;
        var line = plot.Line(bins.Select(bin => (bin.Predicted, bin.Observed)));
        var dots = bins.Select(bin =>
            plot.Dots(
                [(bin.Predicted, bin.Observed)], "dots", 2 + (6 * Math.Sqrt((double)bin.Rows / _performance.Rows))));
        return Card("Calibration", "True probabilities lie on the dashes", plot.Draw(
            [plot.Line([(0, 0), (1, 1)], "guide"), line, .. dots]));
    }

    private IEnumerable<Html> Errors()
    {
        var sample = _performance.Sample;
        var note = sample.Count < _performance.Rows
            ? $"{Count(sample.Count)} of {Count(_performance.Rows)} rows"
            : "Every tested row";
        var predicted = Axis.Covering("predicted", [.. sample.SelectMany(row => new[] { row.Actual, row.Predicted })]);
        var against = new Plot(predicted, predicted with { Title = "actual" });
        yield return Card("Predicted against actual", $"{note}; a perfect model lies on the dashes", against.Draw(
            against.Line([(predicted.Low, predicted.Low), (predicted.High, predicted.High)], "guide"),
            against.Dots(sample.Select(row => (row.Predicted, row.Actual)), "cloud", radius: 2)));

        var residuals = new Plot(
            predicted, Axis.Covering("actual − predicted", [0, .. sample.Select(row => row.Actual - row.Predicted)]));
        yield return Card("Residuals", "A pattern here is something that the model missed", residuals.Draw(
            residuals.Line([(predicted.Low, 0), (predicted.High, 0)], "guide"),
            residuals.Dots(sample.Select(row => (row.Predicted, row.Actual - row.Predicted)), "cloud", radius: 2)));
    }

    private Html Coefficients()
    {
        if (assessment.Coefficients is not { } coefficients)
        {
            return Html.None;
        }

        string NameTerm(Coefficient one) => Shorten(one.Term) + (one.Class is null ? "" : $" → {Shorten(one.Class)}");
        if (assessment.Glm is not { } glm)
        {
            var rows = coefficients.Select(one => new[] { NameTerm(one), Quantity(one.Estimate) });
            return Card(
                "Coefficients",
                "The strongest terms, in the columns' own units.",
                Table(["term", "estimate"], rows),
                wide: true);
        }

        return Card(
            "Generalised linear model",
            $"Family {glm.Family}, link {glm.Link}. "
                + $"Deviance {Quantity(glm.Deviance)} against {Quantity(glm.NullDeviance)} with no "
                + $"terms; dispersion {Quantity(glm.Dispersion)}{(glm.Aic is { } aic ? $"; AIC {Quantity(aic)}" : "")}.",
            Table(
                ["term", "estimate", "std. error", glm.Test, "p"],
                coefficients.Select(one => new[]
                {
                    NameTerm(one),
                    Quantity(one.Estimate),
                    OrDash(one.StdError, Quantity),
                    OrDash(one.Statistic, Quantity),
                    OrDash(one.PValue, p => p < 1e-300 ? "<1e-300" : Quantity(p)),
                })),
            wide: true);
    }
}
