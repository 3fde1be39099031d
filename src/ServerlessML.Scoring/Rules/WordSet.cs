namespace ServerlessML.Scoring.Rules;

/// <summary>Words that can be looked up without making a string.</summary>
/// <param name="lines">Each has words with spaces between them.</param>
internal sealed class WordSet(params string[] lines)
{
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> _words = lines
        .SelectMany(line => line.Split(' '))
        .ToHashSet(StringComparer.Ordinal)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    public bool Contains(ReadOnlySpan<char> word) => _words.Contains(word);
}
