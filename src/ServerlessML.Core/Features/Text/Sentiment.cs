using System.Globalization;

namespace ServerlessML.Core.Features.Text;

/// <summary>Rates a text from -1 to 1 by its words. A negation turns the next few words of its clause around.</summary>
/// <param name="Hashes">
/// The lexicon's words. A model carries its lexicon, so a later one cannot change its scores.
/// </param>
internal sealed record Sentiment(ulong[] Hashes, float[] Valences)
{
    private const int NegationReach = 3;

    // "Not good" is milder than "bad".
    private const double NegationFactor = -0.7;
    private const double EmphasisFactor = 1.3;

    private static readonly HashSet<ulong> Negations = Words.HashesOf([
        "no not never none nothing nobody nowhere neither nor without hardly barely cannot can't won't don't doesn't",
        "didn't isn't aren't wasn't weren't haven't hasn't hadn't wouldn't couldn't shouldn't ain't",
    ]);

    private static readonly HashSet<ulong> Emphases =
        Words.HashesOf(["very really so extremely totally completely absolutely incredibly deeply truly super"]);

    private static readonly Lazy<Sentiment> BuiltIn = new(ReadBuiltIn);

    private readonly Dictionary<ulong, float> _valenceOf = Hashes.Zip(Valences).ToDictionary();

    public static Sentiment English => BuiltIn.Value;

    public static Sentiment From(IEnumerable<KeyValuePair<string, double>> lexicon)
    {
        var valences = new SortedDictionary<ulong, float>();
        foreach (var (entry, valence) in lexicon)
        {
            if (Words.Of(entry).All is [var word])
            {
                valences.TryAdd(word.Hash, (float)valence);
            }
        }

        return new Sentiment([.. valences.Keys], [.. valences.Values]);
    }

    public float ValenceOf(Word word) => _valenceOf.GetValueOrDefault(word.Hash);

    public double Rate(Words words)
    {
        var sum = 0.0;
        var negatedWords = 0;
        var emphasis = 1.0;
        foreach (var word in words.All)
        {
            negatedWords = word.StartsClause ? 0 : negatedWords;
            sum += ValenceOf(word) * emphasis * (negatedWords > 0 ? NegationFactor : 1);
            negatedWords = Negations.Contains(word.Hash) ? NegationReach : negatedWords - 1;
            emphasis = Emphases.Contains(word.Hash) ? EmphasisFactor : 1;
        }

        return sum / Math.Sqrt((sum * sum) + 1);
    }

    private static Sentiment ReadBuiltIn()
    {
        using var reader = new StreamReader(typeof(Sentiment).Assembly.GetManifestResourceStream("lexicon.txt")!);
        var listed = (
            from line in reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries)
            where !line.StartsWith('#')
            let parts = line.Split(' ')
            from word in parts.Skip(1)
            select KeyValuePair.Create(word, double.Parse(parts[0], CultureInfo.InvariantCulture))).ToList();
        var inflected =
            from entry in listed
            where entry.Key.EndsWith('+')
            from form in Inflect(entry.Key[..^1])
            select KeyValuePair.Create(form, entry.Value);
        return From(listed.Concat(inflected));
    }

    private static string[] Inflect(string word) => word switch
    {
        [.. var stem, 'e'] => [word + "s", word + "d", stem + "ing"],
        [.., not ('a' or 'e' or 'o'), 'y'] => [word[..^1] + "ies", word[..^1] + "ied", word + "ing"],
        [.., 's'] or [.., 's' or 'c', 'h'] => [word + "es", word + "ed", word + "ing"],
        _ => [word + "s", word + "ed", word + "ing"],
    };
}
