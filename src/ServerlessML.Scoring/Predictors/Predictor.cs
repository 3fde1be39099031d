using System.Text.Json.Serialization;
using ServerlessML.Scoring.Encodings;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Scoring.Predictors;

/// <summary>
/// What a learner leaves behind: plain numbers that score features without the library that fitted them.
/// </summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "predictor")]
[JsonDerivedType(typeof(LinearPredictor), "linear")]
[JsonDerivedType(typeof(TreeEnsemble), "trees")]
[JsonDerivedType(typeof(PerClassPredictor), "per-class")]
internal abstract record Predictor(Link Link)
{
    // A tree's leaf may say 0 or 1, which no finite log-odds does.
    private const double LeastProbability = 0.01;

    /// <summary>
    /// Writes the row's margins: the log-odds of the positive class, a log-probability for each of many classes (up
    /// to a constant), or the predicted number.
    /// </summary>
    public void Score(TaskKind task, FeatureRow row, Span<double> margins)
    {
        RawScores(row, margins);
        foreach (ref var margin in margins)
        {
            margin = MarginOf(task, margin);
        }
    }

    public double MarginOf(TaskKind task, double sum) => (task, Link) switch
    {
        (TaskKind.Regression, _) => Link.Invert(sum),
        (TaskKind.Binary, Link.Logit) or (TaskKind.Multiclass, Link.Log) => sum,
        (TaskKind.Binary, Link.Identity) => Math.Log((sum + LeastProbability) / (1 - sum + LeastProbability)),
        (TaskKind.Binary, _) => Link.Logit.Apply(Math.Clamp(Link.Invert(sum), 1e-12, 1 - 1e-12)),
        (_, Link.Identity) => Math.Log(sum + LeastProbability),
        _ => Math.Log(Link.Invert(sum) + 1e-12),
    };

    /// <summary>Writes one sum for each output, before the link.</summary>
    public abstract void RawScores(FeatureRow row, Span<double> sums);

    /// <summary>The predictor as it was after this many stages of its growth.</summary>
    public virtual Predictor Truncate(int stages) => this;
}
