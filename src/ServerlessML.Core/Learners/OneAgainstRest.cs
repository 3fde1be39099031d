using ServerlessML.Core.Models;
using ServerlessML.Core.Recipes;

namespace ServerlessML.Core.Learners;

/// <summary>Lets a learner for two classes take on many.</summary>
internal static class OneAgainstRest
{
    /// <summary>The log-odds of a class that a fold's training rows happen to lack.</summary>
    private const float Absent = -10;

    public static Predictor Fit(Examples examples, Func<Examples, Predictor> fit) =>
        examples.Task == TaskKind.Multiclass
            ? new PerClassPredictor(SideBySide.Run(examples.Outputs, place => FitClass(examples, place, fit)))
            : fit(examples);

    private static Predictor FitClass(Examples examples, int place, Func<Examples, Predictor> fit)
    {
        var labels = Array.ConvertAll(examples.Labels, label => label == place ? 1.0 : 0);
        return labels.Contains(1)
            ? fit(examples with { Task = TaskKind.Binary, Outputs = 1, Labels = labels })
            : new LinearPredictor(Link.Logit, [Absent], new float[examples.Features.Width]);
    }
}
