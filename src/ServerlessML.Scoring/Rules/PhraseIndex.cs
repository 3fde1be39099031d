namespace ServerlessML.Scoring.Rules;

/// <summary>A phrase with one form of its first word.</summary>
/// <param name="Order">The phrase's place in its rule.</param>
internal sealed record PhraseStart(int Order, PhrasePattern Pattern, WordForm FirstForm)
{
    private readonly LetterSet _letters = FirstForm.SureLetters();
    private readonly int _spareLetters = FirstForm.Tolerance == SlipTolerance.Any ? 1 : 0;

    /// <summary>A quick test that spares most words the search for a slip.</summary>
    /// <param name="letters">What <see cref="WordForm.LettersAt"/> gives for the text.</param>
    public bool MayMatch(LetterSet letters) => _letters.CountNotIn(letters) <= _spareLetters;
}

/// <summary>A rule's phrases by the first two characters with which a match may begin.</summary>
internal sealed class PhraseIndex
{
    // The low five bits tell the letters a to z apart. Other characters share their buckets, which is only slower.
    private const int BucketsPerCharacter = 32;

    private readonly PhraseStart[][] _startsByOpening;

    public PhraseIndex(IEnumerable<string> phrases)
    {
        var starts =
            from pattern in phrases.Select(phrase => new PhrasePattern(phrase)).Index()
            where pattern.Item.HasWords
            from form in pattern.Item.FirstForms
            select new PhraseStart(pattern.Index, pattern.Item, form);
        var entries =
            from start in starts
            from bucket in start.FirstForm.Openings().SelectMany(BucketsOf).Distinct()
            select (Bucket: bucket, Start: start);
        var byBucket = entries.ToLookup(entry => entry.Bucket, entry => entry.Start);
        var buckets = Enumerable.Range(0, BucketsPerCharacter * BucketsPerCharacter);
        _startsByOpening = [.. buckets.Select(bucket => byBucket[bucket].ToArray())];
    }

    /// <summary>Those that can begin as the text does, in the order of their phrases.</summary>
    public PhraseStart[] StartsFor(ReadOnlySpan<char> text) => text switch
    {
        [] or [' ', ..] => [],
        [var only] => _startsByOpening[BucketOf(only, ' ')],
        [var first, var second, ..] => _startsByOpening[BucketOf(first, second)],
    };

    private static int BucketOf(char first, char second) =>
        (first % BucketsPerCharacter * BucketsPerCharacter) + (second % BucketsPerCharacter);

    private static IEnumerable<int> BucketsOf(Opening opening) => opening.Second is { } second
        ? [BucketOf(opening.First, second)]
        : Enumerable.Range(0, BucketsPerCharacter).Select(any => BucketOf(opening.First, (char)any));
}
