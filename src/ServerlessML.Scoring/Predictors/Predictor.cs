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
    private const double LeafSmoothing = 0.01;
    private const double MinProbability = 1e-12;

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

    public double MarginOf(TaskKind task, double raw) => (task, Link) switch
    {
        (TaskKind.Regression, _) => Link.Invert(raw),
        (TaskKind.Binary, Link.Logit) or (TaskKind.Multiclass, Link.Log) => raw,
        (TaskKind.Binary, Link.Identity) => Math.Log((raw + LeafSmoothing) / (1 - raw + LeafSmoothing)),
        (TaskKind.Binary, _) => Link.Logit.Apply(Math.Clamp(Link.Invert(raw), MinProbability, 1 - MinProbability)),
        (_, Link.Identity) => Math.Log(raw + LeafSmoothing),
        _ => Math.Log(Link.Invert(raw) + MinProbability),
    };

    /// <summary>Writes a score for each output, before the link is inverted.</summary>
    public abstract void RawScores(FeatureRow row, Span<double> scores);

    /// <summary>The predictor as it was after this many boosting iterations.</summary>
    public virtual Predictor Truncate(int iterations) => this;
}
