using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Learners.Trees;

internal static class StandardizedLabels
{
    /// <summary>
    /// Fits regression trees to standardized labels, so that their single-precision leaves are as exact in any unit.
    /// The ensemble's scale and bias then restore the unit. Classes are fitted as they are.
    /// </summary>
    public static TreeEnsemble Fit(TrainingSet trainingSet, Func<TrainingSet, TreeEnsemble> fit)
    {
        if (trainingSet.Task != TaskKind.Regression)
        {
            return fit(trainingSet);
        }

        var (standardized, scaler) = trainingSet.StandardizeLabels();
        var trees = fit(standardized);
        return trees with { Scale = trees.Scale * scaler.Scale, Bias = (trees.Bias * scaler.Scale) + scaler.Center };
    }
}
