namespace ServerlessML.Training.Monitoring;

/// <summary>
/// What a model's messages look like while nothing changes. Its size does not grow with the rows, and it holds
/// categories and words only as hashes.
/// </summary>
/// <param name="Columns">The model's features, or of very many the most important.</param>
/// <param name="Scores">Of rows that the model which gave them had not seen.</param>
/// <param name="ServedScores">
/// The served model's scores for the same rows, by <see cref="TimelessScores"/>. If it was refitted on all rows it has
/// seen these, but unlike the tested model it has the right scale and the right ties. New rows lie between the two.
/// </param>
internal sealed record TrafficReference(
    IReadOnlyList<ColumnReference> Columns, Quantiles Scores, Quantiles ServedScores)
{
    /// <summary>The share of rows that training could not use. Messages like those are nothing new.</summary>
    public double RejectedShare { get; init; }

    /// <summary>Whether training dropped the rows with a missing value.</summary>
    public bool DropsIncomplete { get; init; }
}

/// <summary>One feature's usual values. Which parts it has depends on the kind, and on its having had any.</summary>
/// <param name="Input">Its index among the model's inputs.</param>
internal sealed record ColumnReference(int Input, UsualShare Missing)
{
    /// <summary>Of a number, or of a text's count of words.</summary>
    public Quantiles? Quantiles { get; init; }

    /// <summary>Of a number, over all the rows that training read.</summary>
    public NumberRange? Range { get; init; }

    public CategoryShares? Categories { get; init; }

    /// <summary>How often a new row has a category that training never met, or a word beyond the vocabulary.</summary>
    public UsualShare? Unseen { get; init; }

    /// <summary>The hashes of a text's commonest words, in order.</summary>
    public ulong[]? Vocabulary { get; init; }

    /// <summary>Of a date, or of the recipe's time: an even sample of its values.</summary>
    public double[]? Times { get; init; }
}

internal sealed record NumberRange(double Min, double Max)
{
    public static NumberRange Of(IEnumerable<double> values) => new(values.Min(), values.Max());
}
