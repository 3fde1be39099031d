using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Features;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Profiling;

/// <summary>Describes a text column from a sample of its rows: their lengths, sentiment and keywords.</summary>
/// <param name="data">Null for a table without a target, which has no keywords.</param>
internal sealed class TextProfiler(Dataset? data, ClassBreakdown breakdown, int[] sampledRows)
{
    private const int MaxKeywordsPerSeries = 12;
    private const int MinRowsPerKeyword = 3;
    private const double MinZScore = 1;

    /// <summary>Null when no sampled row has a text.</summary>
    public TextSummary? Describe(CodedColumn column)
    {
        var rows = Array.FindAll(sampledRows, row => !column[row].IsMissing);
        if (rows.Length == 0)
        {
            return null;
        }

        var wordCounts = Enumerable.Repeat(double.NaN, column.Codes.Length).ToArray();
        var sentiments = Enumerable.Repeat(double.NaN, column.Codes.Length).ToArray();
        foreach (var row in rows)
        {
            var text = TokenizedText.Of(column[row].Text!);
            wordCounts[row] = text.Tokens.Length;
            sentiments[row] = SentimentLexicon.English.Score(text);
        }

        return new TextSummary(DistributionOf(wordCounts), DistributionOf(sentiments), FindKeywords(column, rows));
    }

    private Distribution DistributionOf(double[] values) =>
        Distributions.Of(values, Distributions.SortFinite(values), ColumnKind.Number, breakdown);

    private List<KeywordList> FindKeywords(CodedColumn column, int[] rows)
    {
        if (data is null)
        {
            return [];
        }

        var sample = new TrainingRows(data, Array.ConvertAll(rows, row => new TrainingRow(row, Weight: 1, Block: 0)));
        return KeywordSelector.Rank(column, sample, StopWords.OfEnglish(), MinRowsPerKeyword)
            .Where(keyword => Math.Abs(keyword.ZScore) >= MinZScore)
            .GroupBy(SeriesOf, keyword => new WeightedWord(keyword.Word, Math.Abs(keyword.ZScore)))
            .OrderByDescending(series => series.Key)
            .Select(series => new KeywordList(series.Key, [.. series.Take(MaxKeywordsPerSeries)]))
            .ToList();
    }

    private int SeriesOf(Keyword keyword)
    {
        if (data?.Target.Task == TaskKind.Multiclass)
        {
            return breakdown.SeriesOfClass(keyword.Output);
        }

        return keyword.ZScore > 0 ? 1 : 0;
    }
}
