using ServerlessML.Scoring.Encodings;
using ServerlessML.Scoring.Text;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Features;

internal static class TextFitter
{
    private const int MaxRowsForKeywords = 50_000;
    private const int MinRowsWithKeyword = 3;
    private const int MaxRowsForLength = 5_000;

    public static KeywordEncoding FitKeywords(
        Column column, TrainingRows rows, HashSet<ulong> stopWords, int maxKeywords)
    {
        var sample = rows.SampleEvenly(MaxRowsForKeywords);
        var keywords = KeywordSelector.Rank(column, sample, stopWords, MinRowsWithKeyword).Take(maxKeywords).ToList();
        return new KeywordEncoding([.. keywords.Select(word => word.Word)], [.. keywords.Select(word => word.Hash)]);
    }

    public static LengthAndSentimentEncoding FitLengthAndSentiment(
        Column column, TrainingRows rows, SentimentAnalyzer sentiment)
    {
        var lengths =
            from row in rows.SampleEvenly(MaxRowsForLength).All
            let text = TokenizedText.Of(column[row.Row].Text ?? "")
            select (LengthAndSentimentEncoding.LogLength(text), row.Weight);
        return new LengthAndSentimentEncoding(StandardScalerFitter.Fit([.. lengths]), sentiment);
    }
}
