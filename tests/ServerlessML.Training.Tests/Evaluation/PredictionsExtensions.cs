using ServerlessML.Training.Evaluation;

namespace ServerlessML.Training.Tests.Evaluation;

internal static class PredictionsExtensions
{
    public static float[] EqualWeights(this Predictions predictions) => [.. Enumerable.Repeat(1f, predictions.Count)];
}
