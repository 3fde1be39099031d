using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Evaluation;

/// <summary>Sums predictions up as a <see cref="Performance"/>.</summary>
internal static class Evaluator
{
    private const int CurvePoints = 100;
    private const int MostSampled = 1_000;

    /// <param name="groups">The group of each row.</param>
    public static Performance Evaluate(
        Predictions predictions,
        ulong[] groups,
        IReadOnlyList<string> classes,
        double threshold,
        EvaluationBasis basis)
    {
        var weights = predictions.EqualWeights();
        var performance = new Performance(basis, predictions.Count, Figures(predictions, weights, groups, threshold));
        if (predictions.Task == TaskKind.Regression)
        {
            var rows = EvenSample.Indices(predictions.Count, MostSampled);
            return performance with
            {
                Sample = [.. rows.Select(row => new PredictedValue(predictions.Actual[row], predictions[row][0]))],
            };
        }

        var confusion = predictions.Confusion(weights);
        return performance with
        {
            Confusion = Array.ConvertAll(confusion, row => Array.ConvertAll(row, count => (int)count)),
            PerClass =
            [
                .. Metrics.PerClass(confusion).Zip(
                    classes,
                    (figures, name) =>
                        new ClassMetrics(name, (int)figures.Rows, figures.Precision, figures.Recall, figures.F1)),
            ],
            OperatingPoints = predictions.Task == TaskKind.Binary ? OperatingPoints(predictions, threshold) : [],
            Calibration = Calibration(predictions),
        };
    }

    private static List<Metric> Figures(Predictions predictions, float[] weights, ulong[] groups, double threshold)
    {
        var measured = Metrics.MeasureAll(predictions, weights, threshold);
        var baselines = Metrics.Baselines(predictions, measured);
        var bootstrap = new Bootstrap(groups);
        var part = predictions.Take(bootstrap.Rows);
        var resampled = bootstrap.Draws().Select(draw => Metrics.MeasureAll(part, draw, threshold)).ToList();

        var figures = new List<Metric>();
        foreach (var (name, value) in measured.Where(entry => double.IsFinite(entry.Value)))
        {
            var interval = bootstrap.Interval(value, resampled.Select(draw => draw[name]));
            double? trials = name switch
            {
                Metric.Accuracy => predictions.Count,
                Metric.Precision => predictions.Count * measured[Metric.Flagged],
                Metric.Recall => predictions.Actual.Sum(),
                _ => null,
            };
            if (interval is var (low, high) && trials > 0)
            {
                // Every resample of nine catches out of nine is perfect, so a share is never surer than Wilson says.
                var (least, most) = Wilson(value, trials.Value);
                interval = (Math.Clamp(Math.Min(low, least), 0, value), Math.Clamp(Math.Max(high, most), value, 1));
            }

            figures.Add(new Metric(name, value, baselines[name], interval?.Low, interval?.High));
        }

        return figures;
    }

    private static (double Low, double High) Wilson(double share, double trials)
    {
        const double zSquared = 1.96 * 1.96;
        var center = ((share * trials) + (zSquared / 2)) / (trials + zSquared);
        var reach = Math.Sqrt(zSquared * ((share * (1 - share) * trials) + (zSquared / 4))) / (trials + zSquared);
        return (center - reach, center + reach);
    }

    private static List<OperatingPoint> OperatingPoints(Predictions predictions, double threshold)
    {
        // Even steps of probability suit the slider, and even steps of rank suit the curves.
        var ranked = predictions.Ranked(0);
        var thresholds = Enumerable.Range(0, CurvePoints + 1)
            .SelectMany(step => new[]
            {
                (double)step / CurvePoints,
                predictions[ranked[(long)step * (ranked.Length - 1) / CurvePoints]][0],
            })
            .Append(threshold);

        var positives = (int)predictions.Actual.Sum();
        var (flagged, caught) = (0, 0);
        var points = new List<OperatingPoint>();
        foreach (var level in thresholds.Distinct().OrderDescending())
        {
            for (; flagged < ranked.Length && predictions[ranked[flagged]][0] >= level; flagged++)
            {
                caught += (int)predictions.Actual[ranked[flagged]];
            }

            var falseAlarms = flagged - caught;
            points.Add(new OperatingPoint(
                level, caught, falseAlarms, positives - caught, ranked.Length - positives - falseAlarms));
        }

        points.Reverse();
        return points;
    }

    /// <summary>Of the positive class, or with many classes of the likeliest.</summary>
    private static List<CalibrationBin> Calibration(Predictions predictions)
    {
        var bins = new (double Predicted, int CameTrue, int Rows)[predictions.Count < 300 ? 5 : 10];
        for (var row = 0; row < predictions.Count; row++)
        {
            var named = predictions.Task == TaskKind.Binary ? 1 : Blend.LikeliestClass(predictions[row]);
            var probability = predictions[row][Math.Min(named, predictions.Outputs - 1)];
            ref var bin = ref bins[Math.Min((int)(probability * bins.Length), bins.Length - 1)];
            bin =
                (bin.Predicted + probability, bin.CameTrue + (predictions.Actual[row] == named ? 1 : 0), bin.Rows + 1);
        }

        return
        [
            .. from bin in bins
               where bin.Rows > 0
               select new CalibrationBin(bin.Predicted / bin.Rows, (double)bin.CameTrue / bin.Rows, bin.Rows),
        ];
    }
}
