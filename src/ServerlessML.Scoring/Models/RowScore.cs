namespace ServerlessML.Scoring.Models;

/// <summary>A model's answer for one row of cells.</summary>
/// <param name="Class">The likeliest class; null for regression.</param>
/// <param name="Value">
/// The probability of the positive class, or of the likeliest among many, or the predicted number.
/// </param>
/// <param name="Reasons">Why the row is escalated, the strongest first; empty when it is not.</param>
internal readonly record struct RowScore(string? Class, double Value, bool Escalate, IReadOnlyList<Reason> Reasons)
{
    /// <summary>Of each class, in the model's order; empty for regression.</summary>
    public KeyValuePair<string, double>[] Probabilities { get; init; } = [];

    public UnfamiliarText[] UnfamiliarTexts { get; init; } = [];

    /// <param name="predictions">One for each of many classes, or only the positive one's of two.</param>
    public static KeyValuePair<string, double>[] ProbabilitiesOf(
        IReadOnlyList<string> classes, ReadOnlySpan<double> predictions)
    {
        var ofEach = predictions is [var positive] ? [1 - positive, positive] : predictions;
        var probabilities = new KeyValuePair<string, double>[classes.Count];
        for (var index = 0; index < probabilities.Length; index++)
        {
            probabilities[index] = KeyValuePair.Create(classes[index], ofEach[index]);
        }

        return probabilities;
    }
}
