using ServerlessML.Scoring.Text;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Features;

/// <param name="Output">The output that the word goes with most.</param>
/// <param name="ZScore">
/// How many standard errors that output's mean lies above the overall one where the word stands.
/// </param>
internal sealed record Keyword(string Word, ulong Hash, int Output, double ZScore);

/// <summary>Univariate feature selection for words, by a z-test of the target's mean.</summary>
internal static class KeywordSelector
{
    /// <summary>The words of a column that stand in enough rows, those that say most about the target first.</summary>
    public static List<Keyword> Rank(Column column, TrainingRows rows, HashSet<ulong> stopWords, int minRows)
    {
        var tallies = new Dictionary<ulong, Tally>();
        var sums = new double[rows.Outputs];
        var squares = new double[rows.Outputs];
        foreach (var (index, row) in rows.All.Index())
        {
            var (output, amount) = rows.TargetOf(row);
            sums[output] += amount * row.Weight;
            squares[output] += amount * amount * row.Weight;
            var text = TokenizedText.Of(column[row.Row].Text ?? "");
            foreach (var word in text.Tokens)
            {
                if (!tallies.TryGetValue(word.Hash, out var tally))
                {
                    tally = new Tally(text.TextOf(word).ToLowerInvariant(), rows.Outputs);
                    tallies[word.Hash] = tally;
                }

                if (tally.LastRow != index)
                {
                    tally.LastRow = index;
                    tally.Rows += row.Weight;
                    tally.Sums[output] += amount * row.Weight;
                }
            }
        }

        double ZScore(Tally tally, int output)
        {
            var mean = sums[output] / rows.Weight;
            var variance = (squares[output] / rows.Weight) - (mean * mean);
            var varianceOfSum = variance * tally.Rows * (rows.Weight - tally.Rows) / rows.Weight;
            return varianceOfSum > 0 ? (tally.Sums[output] - (mean * tally.Rows)) / Math.Sqrt(varianceOfSum) : 0;
        }

        var keywords =
            from entry in tallies
            let tally = entry.Value
            where tally.Rows >= minRows && !stopWords.Contains(entry.Key)
            let output = Enumerable.Range(0, rows.Outputs).MaxBy(candidate => ZScore(tally, candidate))
            let zScore = ZScore(tally, output)
            orderby Math.Abs(zScore) descending, entry.Key
            select new Keyword(tally.Word, entry.Key, output, zScore);
        return [.. keywords];
    }

    private sealed class Tally(string word, int outputs)
    {
        public string Word { get; } = word;

        public double[] Sums { get; } = new double[outputs];

        public double Rows { get; set; }

        public int LastRow { get; set; } = -1;
    }
}
