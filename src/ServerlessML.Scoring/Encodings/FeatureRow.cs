namespace ServerlessML.Scoring.Encodings;

/// <summary>A sparse row: the features that are not zero, in any order.</summary>
internal readonly ref struct FeatureRow(ReadOnlySpan<int> indices, ReadOnlySpan<float> values)
{
    public ReadOnlySpan<int> Indices { get; } = indices;

    public ReadOnlySpan<float> Values { get; } = values;

    /// <summary>Writes the values into a dense row of zeros.</summary>
    public void ScatterTo(Span<float> dense)
    {
        for (var entry = 0; entry < Indices.Length; entry++)
        {
            dense[Indices[entry]] = Values[entry];
        }
    }
}
