using MathNet.Numerics;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Selection;

internal static class CalibratorFitter
{
    private const int MaxMarginsForTemperature = 200_000;

    public static Calibrator Fit(TrainingRows rows, double[] margins) => rows.Task switch
    {
        TaskKind.Binary => PlattScaling.Fit(margins, rows.Labels(), rows.Weights()),
        TaskKind.Multiclass => FitTemperature(rows, margins),
        _ => Calibrator.None,
    };

    /// <summary>Temperature scaling (Guo et al., 2017), by a coarse and then a fine search of the slope.</summary>
    private static Calibrator FitTemperature(TrainingRows rows, double[] margins)
    {
        var outputs = rows.Outputs;
        var indices = EvenSample.Indices(rows.Count, MaxMarginsForTemperature / outputs);
        var sample = rows.Take(indices);
        var sampleMargins = indices.SelectMany(row => margins.Skip(row * outputs).Take(outputs)).ToArray();
        var weights = sample.Weights();

        double Loss(double logSlope)
        {
            var scaled = Array.ConvertAll(sampleMargins, new Calibrator(Math.Exp(logSlope), Offset: 0).Apply);

            // The mild pull towards a slope of 1 keeps it finite when no row is wrong.
            var penalty = logSlope * logSlope / (2.0 * sample.Count);
            return Predictions.FromMargins(sample, scaled).Loss(weights) + penalty;
        }

        var coarse = Generate.LinearRange(start: -6.0, step: 0.5, stop: 3).MinBy(Loss);
        var fine = Generate.LinearRange(start: coarse - 0.4, step: 0.1, stop: coarse + 0.4).MinBy(Loss);
        return new Calibrator(Math.Exp(fine), Offset: 0);
    }
}
