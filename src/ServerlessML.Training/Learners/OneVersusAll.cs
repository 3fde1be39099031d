using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Learners;

/// <summary>Lets a learner for two classes take on many.</summary>
internal static class OneVersusAll
{
    /// <summary>The log-odds of a class that a fold's training rows happen to lack.</summary>
    private const float Absent = -10;

    public static Predictor Fit(TrainingSet examples, Func<TrainingSet, Predictor> fit) =>
        examples.Task == TaskKind.Multiclass
            ? new PerClassPredictor(ParallelFits.Run(examples.Outputs, place => FitClass(examples, place, fit)))
            : fit(examples);

    private static Predictor FitClass(TrainingSet examples, int place, Func<TrainingSet, Predictor> fit)
    {
        var labels = Array.ConvertAll(examples.Labels, label => label == place ? 1.0 : 0);
        return labels.Contains(1)
            ? fit(examples with { Task = TaskKind.Binary, Outputs = 1, Labels = labels })
            : new LinearPredictor(Link.Logit, [Absent], new float[examples.Features.Width]);
    }
}
