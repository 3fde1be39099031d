using ServerlessML.Core.Features;

namespace ServerlessML.Core.Models;

/// <summary>A predictor for two classes, which can say what its sum rests on.</summary>
internal interface IExplainable
{
    /// <summary>A rough weight of each feature, which tells where to look for reasons.</summary>
    float[] Leanings();

    /// <summary>Returns the row's sum, and adds how it would change if each column were missing.</summary>
    /// <param name="changes">One for each column of the blanks, and a spare one.</param>
    double SumAndChanges(FeatureRow row, Blanks blanks, Span<double> changes);
}
