using MathNet.Numerics;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Selection;

/// <summary>
/// Rescales margins so that their probabilities come true as often as they say: Platt's method for two classes, and a
/// temperature for many. The slope is positive, so the order of rows never changes.
/// </summary>
internal readonly record struct Calibrator(double Slope, double Offset)
{
    public static Calibrator None => new(1, 0);

    public static Calibrator Fit(TaskKind task, double[] margins, double[] labels, float[] weights) => task switch
    {
        TaskKind.Binary => FitPlatt(margins, labels, weights),
        TaskKind.Multiclass => FitTemperature(margins, labels, weights),
        _ => None,
    };

    public double[] Apply(double[] margins)
    {
        var (slope, offset) = this;
        return Array.ConvertAll(margins, margin => (margin * slope) + offset);
    }

    private static Calibrator FitPlatt(double[] margins, double[] labels, float[] weights)
    {
        var scaling = StandardScalerFitter.Fit([.. margins.Zip(weights)]);
        var scores = Array.ConvertAll(margins, scaling.Apply);
        var positives = labels.Zip(weights, (label, weight) => label * weight).Sum();
        var negatives = weights.Sum(weight => (double)weight) - positives;

        // Platt's targets stop short of 0 and 1, which keeps the slope finite when the classes separate.
        double[] targets = [1 / (negatives + 2), (positives + 1) / (positives + 2)];
        const double leastSlope = 0.02;
        var (slope, offset) = (leastSlope, Math.Log((positives + 1) / (negatives + 1)));
        for (var iteration = 0; iteration < 100; iteration++)
        {
            var (bySlope, byOffset, slopeSlope, slopeOffset, offsetOffset) = (0.0, 0.0, 1e-9, 0.0, 1e-9);
            for (var row = 0; row < scores.Length; row++)
            {
                var probability = Link.Logit.Invert((slope * scores[row]) + offset);
                var error = weights[row] * (targets[(int)labels[row]] - probability);
                var curvature = weights[row] * probability * (1 - probability);
                bySlope += error * scores[row];
                byOffset += error;
                slopeSlope += curvature * scores[row] * scores[row];
                slopeOffset += curvature * scores[row];
                offsetOffset += curvature;
            }

            // Newton's step, kept short enough not to overshoot.
            var determinant = (slopeSlope * offsetOffset) - (slopeOffset * slopeOffset);
            var slopeStep = ((bySlope * offsetOffset) - (byOffset * slopeOffset)) / determinant;
            slopeStep = Math.Clamp(
                double.IsFinite(slopeStep) ? slopeStep : 0,
                Math.Max(leastSlope - slope, -slope / 2),
                0.5 + (slope / 2));
            var offsetStep =
                Math.Clamp((byOffset - (slopeOffset * slopeStep)) / offsetOffset, -1 - (slope / 2), 1 + (slope / 2));
            (slope, offset) = (slope + slopeStep, offset + offsetStep);
            if (Math.Abs(slopeStep) + Math.Abs(offsetStep) < 1e-6)
            {
                break;
            }
        }

        return new Calibrator(slope / scaling.Scale, offset - (slope * scaling.Center / scaling.Scale));
    }

    private static Calibrator FitTemperature(double[] margins, double[] labels, float[] weights)
    {
        var outputs = margins.Length / labels.Length;
        var rows = EvenSample.Indices(labels.Length, 200_000 / outputs);
        var sample = rows.SelectMany(row => margins.Skip(row * outputs).Take(outputs)).ToArray();
        var sampleLabels = Array.ConvertAll(rows, row => labels[row]);
        var sampleWeights = Array.ConvertAll(rows, row => weights[row]);

        double Loss(double logSlope)
        {
            var scaled = new Calibrator(Math.Exp(logSlope), 0).Apply(sample);
            var loss = Predictions.FromMargins(TaskKind.Multiclass, outputs, sampleLabels, scaled).Loss(sampleWeights);

            // The mild pull towards 1 keeps the slope finite when no row is wrong.
            return loss + (logSlope * logSlope / (2.0 * rows.Length));
        }

        var best = Generate.LinearRange(-6.0, 0.5, 3).MinBy(Loss);
        return new Calibrator(Math.Exp(Generate.LinearRange(best - 0.4, 0.1, best + 0.4).MinBy(Loss)), 0);
    }
}
