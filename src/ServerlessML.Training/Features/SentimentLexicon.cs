using System.Globalization;
using ServerlessML.Scoring.Text;

namespace ServerlessML.Training.Features;

/// <summary>
/// Makes a <see cref="SentimentAnalyzer"/> of words and their valences: the built-in ones, or a recipe's.
/// </summary>
internal static class SentimentLexicon
{
    private const char InflectionMark = '+';

    private static readonly Lazy<SentimentAnalyzer> BuiltIn = new(ReadBuiltIn);

    public static SentimentAnalyzer English => BuiltIn.Value;

    public static SentimentAnalyzer From(IEnumerable<KeyValuePair<string, double>> lexicon)
    {
        var valences = new SortedDictionary<ulong, float>();
        foreach (var (entry, valence) in lexicon)
        {
            if (TokenizedText.Of(entry).Tokens is [var word])
            {
                valences.TryAdd(word.Hash, (float)valence);
            }
        }

        return new SentimentAnalyzer([.. valences.Keys], [.. valences.Values]);
    }

    private static SentimentAnalyzer ReadBuiltIn()
    {
        using var reader =
            new StreamReader(typeof(SentimentLexicon).Assembly.GetManifestResourceStream("lexicon.txt")!);
        var listed = (
            from line in reader.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries)
            where !line.StartsWith('#')
            let parts = line.Split(' ')
            from word in parts.Skip(1)
            select KeyValuePair.Create(word, double.Parse(parts[0], CultureInfo.InvariantCulture))).ToList();
        var inflected =
            from entry in listed
            where entry.Key.EndsWith(InflectionMark)
            from form in Inflect(entry.Key[..^1])
            select KeyValuePair.Create(form, entry.Value);
        return From(listed.Concat(inflected));
    }

    /// <summary>The regular forms of an English verb.</summary>
    private static string[] Inflect(string word) => word switch
    {
        [.. var stem, 'e'] => [word + "s", word + "d", stem + "ing"],
        [.., not ('a' or 'e' or 'o'), 'y'] => [word[..^1] + "ies", word[..^1] + "ied", word + "ing"],
        [.., 's'] or [.., 's' or 'c', 'h'] => [word + "es", word + "ed", word + "ing"],
        _ => [word + "s", word + "ed", word + "ing"],
    };
}
