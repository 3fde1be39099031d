using System.Runtime.InteropServices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Splitting;

/// <summary>
/// Rows whose features equal an earlier row's. They may be one case entered again, which must not be both trained and
/// tested on, or separate cases that look alike, as happens with a few coarse columns.
/// </summary>
/// <param name="Share">Their share of all rows, not counting the commonplace ones.</param>
/// <param name="AreCopies">Whether their labels agree, or they hold a text, which chance does not repeat.</param>
/// <param name="Commonplace">Contents such as a blank or "ok", which are too frequent to be one case.</param>
internal readonly record struct Duplicates(double Share, bool AreCopies, HashSet<ulong> Commonplace)
{
    private const int MostRowsExamined = 200_000;

    public static Duplicates Find(Dataset data, ulong[] contents)
    {
        var sample = contents.SampleEvenly(20_000);
        var commonplace = sample.CountBy(content => content)
            .Where(content => content.Value > Math.Max(5, 0.03 * sample.Length))
            .Select(content => content.Key)
            .ToHashSet();

        // Rows are sampled by content, so that a row's twins are examined with it.
        var share = (double)MostRowsExamined / contents.Length;
        var firstLabels = new Dictionary<ulong, double>();
        var (examined, repeated, disagreeing) = (0, 0, 0);
        for (var row = 0; row < contents.Length; row++)
        {
            if (StableHash.ToUnitInterval(StableHash.Combine(contents[row], 0)) < share && !commonplace.Contains(contents[row]))
            {
                var label = data.Target.Values[row];
                ref var first =
                    ref CollectionsMarshal.GetValueRefOrAddDefault(firstLabels, contents[row], out var seen);
                first = seen ? first : label;
                examined++;
                repeated += seen ? 1 : 0;
                disagreeing += first == label ? 0 : 1;
            }
        }

        var areCopies = disagreeing <= Math.Max(2, 0.05 * repeated)
            || data.Features.Any(column => column.Spec.Kind == ColumnKind.Text);
        return new Duplicates((double)repeated / Math.Max(examined, 1), areCopies, commonplace);
    }

    public bool OnlyLooksAlike(ulong content) => !AreCopies || Commonplace.Contains(content);
}
