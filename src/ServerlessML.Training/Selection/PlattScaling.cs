using ServerlessML.Scoring.Predictors;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Selection;

/// <summary>Platt's calibration (1999): a logistic regression of the label on the margin, by Newton's method.</summary>
internal static class PlattScaling
{
    private const double MinSlope = 0.02;
    private const int MaxIterations = 100;
    private const double Tolerance = 1e-6;

    // Added to the Hessian's diagonal, so that it can be inverted when every margin is the same.
    private const double Ridge = 1e-9;

    public static Calibrator Fit(double[] margins, double[] labels, float[] weights)
    {
        var scaler = StandardScalerFitter.Fit([.. margins.Zip(weights)]);
        var scores = Array.ConvertAll(margins, scaler.Apply);
        var positives = labels.Zip(weights, (label, weight) => label * weight).Sum();
        var negatives = weights.Sum(weight => (double)weight) - positives;

        // The targets stop short of 0 and 1, which keeps the slope finite when the classes separate.
        var targets = Array.ConvertAll(
            labels, label => label == 1 ? (positives + 1) / (positives + 2) : 1 / (negatives + 2));
        var slope = MinSlope;
        var offset = Math.Log((positives + 1) / (negatives + 1));
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            var (slopeStep, offsetStep) = NewtonStep(slope, offset, scores, targets, weights);
            slope += slopeStep;
            offset += offsetStep;
            if (Math.Abs(slopeStep) + Math.Abs(offsetStep) < Tolerance)
            {
                break;
            }
        }

        return new Calibrator(slope / scaler.Scale, offset - (slope * scaler.Center / scaler.Scale));
    }

    private static (double Slope, double Offset) NewtonStep(
        double slope, double offset, float[] scores, double[] targets, float[] weights)
    {
        var slopeGradient = 0.0;
        var offsetGradient = 0.0;
        var slopeCurvature = Ridge;
        var offsetCurvature = Ridge;
        var crossCurvature = 0.0;
        for (var row = 0; row < scores.Length; row++)
        {
            var probability = Link.Logit.Invert((slope * scores[row]) + offset);
            var residual = weights[row] * (targets[row] - probability);
            var curvature = weights[row] * probability * (1 - probability);
            slopeGradient += residual * scores[row];
            offsetGradient += residual;
            slopeCurvature += curvature * scores[row] * scores[row];
            crossCurvature += curvature * scores[row];
            offsetCurvature += curvature;
        }

        // Both steps are limited to about half the slope, so as not to overshoot.
        var reach = slope / 2;
        var determinant = (slopeCurvature * offsetCurvature) - (crossCurvature * crossCurvature);
        var fullSlopeStep = ((slopeGradient * offsetCurvature) - (offsetGradient * crossCurvature)) / determinant;
        var slopeStep = Math.Clamp(
            double.IsFinite(fullSlopeStep) ? fullSlopeStep : 0, Math.Max(MinSlope - slope, -reach), 0.5 + reach);
        var fullOffsetStep = (offsetGradient - (crossCurvature * slopeStep)) / offsetCurvature;
        return (slopeStep, Math.Clamp(fullOffsetStep, -1 - reach, 1 + reach));
    }
}
