using ServerlessML.Core.Datasets;
using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Features.Text;

/// <summary>
/// Whether each of the most telling words is present, for learners that cannot take a whole vocabulary.
/// </summary>
internal sealed record KeywordEncoding(string[] Keywords, ulong[] Hashes) : ColumnEncoding
{
    private readonly Dictionary<ulong, int> _places = Hashes.Index()
        .ToDictionary(entry => entry.Item, entry => entry.Index);

    internal override int Width => Keywords.Length;

    public static KeywordEncoding Fit(Column column, TrainingRows rows, HashSet<ulong> stopWords, int most)
    {
        var chosen = TellingWords.Find(column, rows.Thin(50_000), stopWords, fewestRows: 3).Take(most).ToArray();
        return new KeywordEncoding([.. chosen.Select(word => word.Word)], [.. chosen.Select(word => word.Hash)]);
    }

    public override void Write(Cell cell, FeatureVector features)
    {
        Span<bool> written = stackalloc bool[Width];
        foreach (var word in Words.Of(cell.Text ?? "").All)
        {
            if (_places.TryGetValue(word.Hash, out var place) && !written[place])
            {
                written[place] = true;
                features.Add(place, 1);
            }
        }
    }

    public override IEnumerable<Term> Terms(string column) =>
        Keywords.Select(word => new Term($"{column} has \"{word}\"", Counts: true));

    public override float Push(Words words, Word word, ReadOnlySpan<float> weights) =>
        _places.TryGetValue(word.Hash, out var place) ? weights[place] : 0;
}
