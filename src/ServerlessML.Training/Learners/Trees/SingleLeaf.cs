using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Learners.Trees;

/// <summary>The boosted model of rows that cannot be split: their mean, or the log-odds of their classes.</summary>
internal static class SingleLeaf
{
    // Keeps the log-odds finite where one class is absent.
    private const double PseudoCount = 0.5;

    public static TreeEnsemble Fit(TrainingSet trainingSet)
    {
        var weight = trainingSet.TotalWeight;
        var sum = trainingSet.Labels.Zip(trainingSet.Weights, (label, rowWeight) => label * rowWeight).Sum();
        var (link, value) = trainingSet.Task == TaskKind.Regression
            ? (Link.Identity, sum / weight)
            : (Link.Logit, Math.Log((sum + PseudoCount) / (weight - sum + PseudoCount)));
        var builder = new TreeEnsembleBuilder(outputs: 1);
        builder.SetValue(builder.AddRoot(), output: 0, value);
        return builder.Build(link, trainingSet.Features.Width, scale: 1);
    }
}
