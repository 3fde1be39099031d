using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Learners;

/// <summary>Fits many classes with a binary learner: one predictor for each class against all the others.</summary>
internal static class OneVersusAll
{
    /// <summary>The log-odds of a class that a fold's training rows happen to lack.</summary>
    private const float AbsentClassLogOdds = -10;

    public static Predictor Fit(TrainingSet trainingSet, Func<TrainingSet, Predictor> fit)
    {
        if (trainingSet.Task != TaskKind.Multiclass)
        {
            return fit(trainingSet);
        }

        var predictors = ParallelFits.Run(trainingSet.Outputs, classIndex => FitClass(trainingSet, classIndex, fit));
        return new PerClassPredictor(predictors);
    }

    private static Predictor FitClass(TrainingSet trainingSet, int classIndex, Func<TrainingSet, Predictor> fit)
    {
        var labels = Array.ConvertAll(trainingSet.Labels, label => label == classIndex ? 1.0 : 0);
        return labels.Contains(1)
            ? fit(trainingSet with { Task = TaskKind.Binary, Outputs = 1, Labels = labels })
            : new LinearPredictor(Link.Logit, [AbsentClassLogOdds], new float[trainingSet.Features.Width]);
    }
}
