using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Evaluation;

/// <summary>The points that a report draws a classifier's charts from.</summary>
internal static class Curves
{
    private const int Steps = 100;
    private const int MinRowsForFineBins = 300;
    private const int CoarseBins = 5;
    private const int FineBins = 10;

    public static List<OperatingPoint> OperatingPoints(TestRows test, double threshold)
    {
        var (predictions, _, weights) = test;
        // Even steps of probability suit the slider, and even steps of rank suit the curves.
        var ranked = predictions.Ranked(0);
        var steps = Enumerable.Range(0, Steps + 1);
        double[] thresholds =
        [
            .. steps.Select(step => (double)step / Steps),
            .. steps.Select(step => predictions[ranked[(long)step * (ranked.Length - 1) / Steps]][0]),
            threshold,
        ];
        var positives = (int)Math.Round(predictions.Actual.Zip(weights, (label, weight) => label * weight).Sum());
        var negatives = predictions.Count - positives;
        var rank = 0;
        var flaggedByClass = new double[2];
        var points = new List<OperatingPoint>();
        foreach (var level in thresholds.Distinct().OrderDescending())
        {
            for (; rank < ranked.Length && predictions[ranked[rank]][0] >= level; rank++)
            {
                flaggedByClass[(int)predictions.Actual[ranked[rank]]] += weights[ranked[rank]];
            }

            var caught = Math.Min((int)Math.Round(flaggedByClass[1]), positives);
            var falseAlarms = Math.Min((int)Math.Round(flaggedByClass[0]), negatives);
            points.Add(new OperatingPoint(level, caught, falseAlarms, positives - caught, negatives - falseAlarms));
        }

        points.Reverse();
        return points;
    }

    /// <summary>The reliability diagram of the positive class, or with many classes of the likeliest.</summary>
    public static List<CalibrationBin> Calibration(TestRows test)
    {
        var (predictions, _, weights) = test;
        var bins = predictions.Count < MinRowsForFineBins ? CoarseBins : FineBins;
        var predicted = new double[bins];
        var cameTrue = new double[bins];
        var weight = new double[bins];
        var rows = new int[bins];
        for (var row = 0; row < predictions.Count; row++)
        {
            var isBinary = predictions.Task == TaskKind.Binary;
            var label = isBinary ? 1 : Blend.LikeliestClass(predictions[row]);
            var probability = predictions[row][isBinary ? 0 : label];
            var bin = Math.Min((int)(probability * bins), bins - 1);
            predicted[bin] += probability * weights[row];
            cameTrue[bin] += predictions.Actual[row] == label ? weights[row] : 0;
            weight[bin] += weights[row];
            rows[bin]++;
        }

        return
        [
            .. from bin in Enumerable.Range(0, bins)
               where rows[bin] > 0
               select new CalibrationBin(predicted[bin] / weight[bin], cameTrue[bin] / weight[bin], rows[bin]),
        ];
    }
}
