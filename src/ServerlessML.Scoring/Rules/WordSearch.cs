namespace ServerlessML.Scoring.Rules;

/// <summary>Finds phrases from the start of a word, trying at each word only those that can begin as it does.</summary>
internal sealed class WordSearch
{
    // The low five bits tell the letters a to z apart. Other characters share their buckets, which is only slower.
    private const int BucketsPerCharacter = 32;

    private readonly Candidate[][] _candidatesByOpening;

    public WordSearch(IEnumerable<string> phrases)
    {
        var entries =
            from pattern in phrases.Select(phrase => new PhrasePattern(phrase)).Index()
            where pattern.Item.HasWords
            from form in pattern.Item.FirstForms
            from bucket in form.Openings().SelectMany(BucketsOf).Distinct()
            select (Bucket: bucket, Candidate: new Candidate(pattern.Index, pattern.Item, form));
        var byBucket = entries.ToLookup(entry => entry.Bucket, entry => entry.Candidate);
        var buckets = Enumerable.Range(0, BucketsPerCharacter * BucketsPerCharacter);
        _candidatesByOpening = [.. buckets.Select(bucket => byBucket[bucket].ToArray())];
    }

    /// <summary>
    /// The first of the phrases that the text holds letter for letter, or else its first words that stand for one.
    /// </summary>
    public string? Find(in FoldedText text)
    {
        Candidate? literal = null;
        string? variant = null;
        var characters = text.Characters;
        for (var start = 0; start < characters.Length; start = text.NextBoundary(start + 1))
        {
            if (characters[start] == ' ')
            {
                continue;
            }

            foreach (var candidate in CandidatesFor(characters[start..]))
            {
                if (candidate.Pattern.Match(candidate.FirstForm, text, start) is not { } end)
                {
                    continue;
                }

                if (!candidate.Pattern.IsLiteralIn(characters[start..end]))
                {
                    variant ??= text.Original(start, end);
                }
                else if (literal is null || candidate.Order < literal.Order)
                {
                    literal = candidate;
                }
            }

            variant ??= FindAfterRunOn(text, start);
        }

        return literal?.Pattern.Phrase ?? variant;
    }

    private static int BucketOf(char first, int second) =>
        (first % BucketsPerCharacter * BucketsPerCharacter) + (second % BucketsPerCharacter);

    private static IEnumerable<int> BucketsOf(Opening opening) => opening.Second is { } second
        ? [BucketOf(opening.First, second)]
        : Enumerable.Range(0, BucketsPerCharacter).Select(any => BucketOf(opening.First, any));

    private Candidate[] CandidatesFor(ReadOnlySpan<char> text) => text switch
    {
        [] or [' ', ..] => [],
        [var only] => _candidatesByOpening[BucketOf(only, ' ')],
        [var first, var second, ..] => _candidatesByOpening[BucketOf(first, second)],
    };

    // A phrase of one word is not looked for there, or "patient" would fire on "impatient".
    private string? FindAfterRunOn(in FoldedText text, int start)
    {
        var rest = text.Characters[start..];
        foreach (var runOn in RunOns.Before(rest[0]))
        {
            if (!rest.StartsWith(runOn))
            {
                continue;
            }

            foreach (var (_, pattern, form) in CandidatesFor(rest[runOn.Length..]))
            {
                if (pattern.HasSeveralWords && pattern.Match(form, text, start + runOn.Length) is { } end)
                {
                    return text.Original(start, end);
                }
            }
        }

        return null;
    }

    /// <param name="Order">The phrase's place in its rule.</param>
    private sealed record Candidate(int Order, PhrasePattern Pattern, WordForm FirstForm);
}
