using ServerlessML.Core.Datasets;
using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Features.Text;

/// <summary>
/// TF-IDF in two blocks, each brought to the same length: words and word pairs, then runs of characters, which
/// survive typing errors and inflection. Terms are stored as hashes, so a model holds no user's words.
/// </summary>
/// <param name="WordTerms">How many of the first terms make up the block of words.</param>
internal sealed record TfIdfEncoding(ulong[] Hashes, float[] Rarities, int WordTerms, ulong[] Stopped) : ColumnEncoding
{
    /// <summary>With more characters than this there are words enough, and character runs only cost time.</summary>
    public const long MostCharactersForGrams = 5_000_000;

    // A block's length. It lets one penalty suit both text and scaled numbers.
    private const float BlockLength = 2;

    [ThreadStatic]
    private static TermCounts? _counts;

    private readonly Dictionary<ulong, int> _places = Hashes.Index()
        .ToDictionary(entry => entry.Item, entry => entry.Index);
    private readonly HashSet<ulong> _stopped = [.. Stopped];

    // Threads may overwrite each other's entries, which costs only the work of making one again.
    private readonly KnownWord?[] _recent = new KnownWord?[1 << 15];

    internal override int Width => Hashes.Length;

    /// <summary>The words behind the hashes, known only in the process that fitted the encoding.</summary>
    private Dictionary<ulong, string> Spellings { get; init; } = [];

    public static TfIdfEncoding Fit(Column column, TrainingRows rows, HashSet<ulong> stopWords, bool withCharacters)
    {
        var wordTerms = new Vocabulary();
        var characterTerms = new Vocabulary();
        var spellings = new Dictionary<ulong, string>();
        var gramsOf = new Dictionary<ulong, int[]>();
        var texts = rows.Thin(100_000).All;
        for (var text = 0; text < texts.Length; text++)
        {
            var words = Words.Of(column[texts[text].Row].Text ?? "");
            ulong? previous = null;
            foreach (var word in words.All)
            {
                if (stopWords.Contains(word.Hash))
                {
                    continue;
                }

                if (!gramsOf.TryGetValue(word.Hash, out var grams))
                {
                    spellings[word.Hash] = words.Spell(word).ToLowerInvariant();
                    grams = withCharacters ? [.. Grams.OfCharacters(words, word).Select(characterTerms.PlaceOf)] : [];
                    gramsOf[word.Hash] = grams;
                }

                wordTerms.Count(wordTerms.PlaceOf(word.Hash), text);
                if (previous is { } first)
                {
                    wordTerms.Count(wordTerms.PlaceOf(Grams.OfPair(first, word.Hash)), text);
                }

                foreach (var gram in grams)
                {
                    characterTerms.Count(gram, text);
                }

                previous = word.Hash;
            }
        }

        var chosenWords = wordTerms.Choose(texts.Length);
        var terms = chosenWords.Concat(characterTerms.Choose(texts.Length)).DistinctBy(term => term.Hash).ToList();
        return new TfIdfEncoding(
            [.. terms.Select(term => term.Hash)],
            [.. terms.Select(term => term.Rarity)],
            chosenWords.Count,
            [.. stopWords.Order()])
        {
            Spellings = spellings,
        };
    }

    public override void Write(Cell cell, FeatureVector features)
    {
        var words = Words.Of(cell.Text ?? "");
        var counts = _counts = _counts?.Capacity >= Width ? _counts : new TermCounts(Width);
        KnownWord? previous = null;
        foreach (var word in words.All)
        {
            var known = Look(words, word);
            if (known.IsStopped)
            {
                continue;
            }

            counts.Add(known.Terms);
            if (previous is not null && _places.TryGetValue(Grams.OfPair(previous.Hash, word.Hash), out var pair))
            {
                counts.Add([pair]);
            }

            previous = known;
        }

        counts.Drain(Rarities, WordTerms, BlockLength, features);
    }

    public override IEnumerable<Term> Terms(string column) => Hashes.Select(hash =>
        new Term(Spellings.TryGetValue(hash, out var word) ? $"{column} has \"{word}\"" : null, Counts: true));

    public override float Push(Words words, Word word, ReadOnlySpan<float> weights)
    {
        var push = 0f;
        foreach (var term in Look(words, word).Terms)
        {
            // The block of words is the shorter, so scaling it to length leaves each of its terms larger.
            push += weights[term] * Rarities[term] * (term < WordTerms ? 3 : 1);
        }

        return push;
    }

    private KnownWord Look(Words words, Word word)
    {
        ref var slot = ref _recent[(word.Hash ^ (word.Hash >> 32)) & (ulong)(_recent.Length - 1)];
        return slot is { } known && known.Hash == word.Hash ? known : slot = Learn(words, word);
    }

    private KnownWord Learn(Words words, Word word)
    {
        if (_stopped.Contains(word.Hash))
        {
            return new KnownWord(word.Hash, IsStopped: true, []);
        }

        var terms = Grams.OfCharacters(words, word)
            .Prepend(word.Hash)
            .Select(hash => _places.GetValueOrDefault(hash, -1));
        return new KnownWord(word.Hash, IsStopped: false, [.. terms.Where(place => place >= 0)]);
    }

    private sealed record KnownWord(ulong Hash, bool IsStopped, int[] Terms);
}
