using ServerlessML.Core.Datasets;

namespace ServerlessML.Core.Features.Text;

/// <param name="Output">The output that the word goes with most.</param>
/// <param name="Strength">
/// How many standard errors that output's mean lies above the overall one where the word stands.
/// </param>
internal sealed record TellingWord(string Word, ulong Hash, int Rows, int Output, double Strength);

internal static class TellingWords
{
    /// <summary>The words of a column that stand in enough rows, those that say most about the target first.</summary>
    public static List<TellingWord> Find(Column column, TrainingRows rows, HashSet<ulong> stopWords, int fewestRows)
    {
        var tallies = new Dictionary<ulong, Tally>();
        var sums = new double[rows.Outputs];
        var squares = new double[rows.Outputs];
        foreach (var (place, row) in rows.All.Index())
        {
            var (output, amount) = rows.OutcomeOf(row);
            sums[output] += amount;
            squares[output] += amount * amount;
            var words = Words.Of(column[row.Row].Text ?? "");
            foreach (var word in words.All)
            {
                if (!tallies.TryGetValue(word.Hash, out var tally))
                {
                    tallies[word.Hash] = tally = new Tally(words.Spell(word).ToLowerInvariant(), rows.Outputs);
                }

                if (tally.LastPlace != place)
                {
                    tally.LastPlace = place;
                    tally.Rows++;
                    tally.Sums[output] += amount;
                }
            }
        }

        double Strength(Tally tally, int output)
        {
            var mean = sums[output] / rows.Count;
            var variance = (squares[output] / rows.Count) - (mean * mean);
            var noise = variance * tally.Rows * (rows.Count - tally.Rows) / rows.Count;
            return noise > 0 ? (tally.Sums[output] - (mean * tally.Rows)) / Math.Sqrt(noise) : 0;
        }

        return
        [
            .. from entry in tallies
               let tally = entry.Value
               where tally.Rows >= fewestRows && !stopWords.Contains(entry.Key)
               let output = Enumerable.Range(0, rows.Outputs).MaxBy(candidate => Strength(tally, candidate))
               let strength = Strength(tally, output)
               orderby Math.Abs(strength) descending, entry.Key
               select new TellingWord(tally.Word, entry.Key, tally.Rows, output, strength),
        ];
    }

    private sealed class Tally(string word, int outputs)
    {
        public string Word { get; } = word;

        public double[] Sums { get; } = new double[outputs];

        public int Rows { get; set; }

        public int LastPlace { get; set; } = -1;
    }
}
