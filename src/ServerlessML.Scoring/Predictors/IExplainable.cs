using ServerlessML.Scoring.Encodings;

namespace ServerlessML.Scoring.Predictors;

/// <summary>A predictor for two classes, which can say what its sum rests on.</summary>
internal interface IExplainable
{
    /// <summary>A rough weight of each feature, which tells where to look for reasons.</summary>
    float[] FeatureWeights();

    /// <summary>Returns the row's sum, and adds how it would change if each column were missing.</summary>
    /// <param name="changes">One for each column of the blanks, and a spare one.</param>
    double SumAndChanges(FeatureRow row, MissingValueFeatures blanks, Span<double> changes);
}
