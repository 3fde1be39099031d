using ServerlessML.Core.Datasets;
using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Features.Text;

/// <summary>How long a text is, and its sentiment.</summary>
internal sealed record ToneEncoding(Scaling Length, Sentiment Sentiment) : ColumnEncoding
{
    internal override int Width => 2;

    public static ToneEncoding Fit(Column column, TrainingRows rows, Sentiment sentiment)
    {
        var lengths = Array.ConvertAll(rows.Thin(5_000).All, row => (LengthOf(WordsOf(column[row.Row])), row.Weight));
        return new ToneEncoding(Scaling.Fit(lengths), sentiment);
    }

    public override void Write(Cell cell, FeatureVector features)
    {
        var words = WordsOf(cell);
        features.Add(0, Length.Apply(LengthOf(words)));
        features.Add(1, (float)Sentiment.Rate(words));
    }

    public override IEnumerable<Term> Terms(string column) =>
        [Length.Name($"{column} log word count"), new Term($"{column} sentiment", Counts: false)];

    // Its features are not scaled down with the length of a text as terms are, so they count for more.
    public override float Push(Words words, Word word, ReadOnlySpan<float> weights) =>
        10 * weights[1] * Sentiment.ValenceOf(word);

    private static Words WordsOf(Cell cell) => Words.Of(cell.Text ?? "");

    private static double LengthOf(Words words) => Math.Log(1 + words.All.Length);
}
