namespace ServerlessML.Training.Datasets;

/// <summary>A spelling of a label that training met.</summary>
/// <param name="Class">The index of the class that it counted as.</param>
internal sealed record KnownLabel(string Label, int Class)
{
    public const int MaxCount = 500;

    // Anything longer is a text, in which a recipe looks for a phrase.
    private const int MaxLength = 200;

    /// <summary>The commonest first.</summary>
    /// <param name="codes">For each row, the index of its spelling.</param>
    /// <param name="classes">For each row, the index of its class, or NaN if the row is not used.</param>
    public static List<KnownLabel> ListOf(IReadOnlyList<string> spellings, ReadOnlySpan<int> codes, double[] classes)
    {
        var counts = new int[spellings.Count];
        var classOfCode = new int[spellings.Count];
        for (var row = 0; row < codes.Length; row++)
        {
            if (!double.IsNaN(classes[row]))
            {
                counts[codes[row]]++;
                classOfCode[codes[row]] = (int)classes[row];
            }
        }

        return
        [
            .. Enumerable.Range(0, spellings.Count)
                .Where(code => counts[code] > 0 && spellings[code].Length <= MaxLength)
                .OrderByDescending(code => counts[code])
                .Take(MaxCount)
                .Select(code => new KnownLabel(spellings[code], classOfCode[code])),
        ];
    }
}
