using ServerlessML.Scoring.Encodings;

namespace ServerlessML.Scoring.Predictors;

/// <summary>A predictor for two classes, which can say what its raw score rests on.</summary>
internal interface IExplainable
{
    /// <summary>A rough weight of each feature, which tells where to look for reasons.</summary>
    float[] FeatureWeights();

    /// <summary>Returns the row's raw score, and adds how it would change if each column were missing.</summary>
    /// <param name="changes">One for each slot of <see cref="MissingValueFeatures.SlotOf"/>.</param>
    double ScoreWithAblations(FeatureRow row, MissingValueFeatures missing, Span<double> changes);
}
