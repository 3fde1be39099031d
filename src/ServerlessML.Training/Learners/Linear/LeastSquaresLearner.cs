using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Learners.Linear;

/// <summary>
/// Ridge, lasso and elastic-net regression by coordinate descent. ML.NET's exact solver needs Intel's native library.
/// </summary>
internal sealed class LeastSquaresLearner : PenalisedLearner
{
    private const double Tolerance = 1e-12;

    // Entries visited over all passes, which bounds the time on large data.
    private const long MostWork = 1_000_000_000;

    public override string Name => "linear";

    public override bool Supports(TaskKind task) => task == TaskKind.Regression;

    protected override Predictor Fit(TrainingSet examples, float l1, float l2)
    {
        var (scaled, scaling) = examples.ScaleLabels();
        var columns = Transpose(examples.Features);
        var intercept = columns.Length - 1;
        var residuals = scaled.Labels;
        var rowWeights = examples.Weights;
        var weights = new double[columns.Length];
        var curvatures = Array.ConvertAll(
            columns,
            column => column.Sum(entry => (double)rowWeights[entry.Row] * entry.Value * entry.Value));

        var passes = Math.Clamp(MostWork / columns.Sum(column => (long)column.Count), 20, 2000);
        var enough = Tolerance * examples.Weight;
        for (var (pass, progress) = (0, double.MaxValue); pass < passes && progress > enough; pass++)
        {
            progress = 0;
            for (var feature = 0; feature < columns.Length; feature++)
            {
                var pull = curvatures[feature] * weights[feature];
                foreach (var (row, value) in columns[feature])
                {
                    pull += rowWeights[row] * value * residuals[row];
                }

                var (threshold, ridge) = feature == intercept ? (0, 0) : (l1, l2);
                var shrunk = Math.CopySign(Math.Max(Math.Abs(pull) - threshold, 0), pull);
                var step = shrunk == 0
                    ? -weights[feature]
                    : (shrunk / (curvatures[feature] + ridge)) - weights[feature];
                foreach (var (row, value) in columns[feature])
                {
                    residuals[row] -= step * value;
                }

                weights[feature] += step;
                progress += step * step * curvatures[feature];
            }
        }

        return new LinearPredictor(
            Link.Identity,
            [(weights[intercept] * scaling.Scale) + scaling.Center],
            Array.ConvertAll(weights[..intercept], weight => (float)(weight * scaling.Scale)));
    }

    /// <summary>The entries of each feature, and last those of a feature that is always 1.</summary>
    private static List<(int Row, float Value)>[] Transpose(FeatureMatrix matrix)
    {
        var columns = Enumerable.Range(0, matrix.Width + 1).Select(_ => new List<(int, float)>()).ToArray();
        for (var row = 0; row < matrix.Count; row++)
        {
            var features = matrix[row];
            for (var entry = 0; entry < features.Indices.Length; entry++)
            {
                columns[features.Indices[entry]].Add((row, features.Values[entry]));
            }

            columns[^1].Add((row, 1));
        }

        return columns;
    }
}
