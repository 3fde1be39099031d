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

    public static List<OperatingPoint> OperatingPoints(Predictions predictions, double threshold)
    {
        // Even steps of probability suit the slider, and even steps of rank suit the curves.
        var ranked = predictions.Ranked(0);
        var steps = Enumerable.Range(0, Steps + 1);
        double[] thresholds =
        [
            .. steps.Select(step => (double)step / Steps),
            .. steps.Select(step => predictions[ranked[(long)step * (ranked.Length - 1) / Steps]][0]),
            threshold,
        ];
        var positives = (int)predictions.Actual.Sum();
        var negatives = predictions.Count - positives;
        var flagged = 0;
        var caught = 0;
        var points = new List<OperatingPoint>();
        foreach (var level in thresholds.Distinct().OrderDescending())
        {
            while (flagged < ranked.Length && predictions[ranked[flagged]][0] >= level)
            {
                caught += (int)predictions.Actual[ranked[flagged]];
                flagged++;
            }

            var falseAlarms = flagged - caught;
            points.Add(new OperatingPoint(level, caught, falseAlarms, positives - caught, negatives - falseAlarms));
        }

        points.Reverse();
        return points;
    }

    /// <summary>The reliability diagram of the positive class, or with many classes of the likeliest.</summary>
    public static List<CalibrationBin> Calibration(Predictions predictions)
    {
        var bins = predictions.Count < MinRowsForFineBins ? CoarseBins : FineBins;
        var predicted = new double[bins];
        var cameTrue = new double[bins];
        var rows = new int[bins];
        for (var row = 0; row < predictions.Count; row++)
        {
            var isBinary = predictions.Task == TaskKind.Binary;
            var label = isBinary ? 1 : Blend.LikeliestClass(predictions[row]);
            var probability = predictions[row][isBinary ? 0 : label];
            var bin = Math.Min((int)(probability * bins), bins - 1);
            predicted[bin] += probability;
            cameTrue[bin] += predictions.Actual[row] == label ? 1 : 0;
            rows[bin]++;
        }

        return
        [
            .. from bin in Enumerable.Range(0, bins)
               where rows[bin] > 0
               select new CalibrationBin(predicted[bin] / rows[bin], cameTrue[bin] / rows[bin], rows[bin]),
        ];
    }
}
