using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Splitting;

/// <summary>
/// Rows whose features equal an earlier row's. They may be one case entered again, which must not be both trained and
/// tested on, or separate cases that look alike, as happens with a few coarse columns.
/// </summary>
/// <param name="Share">Their share of all rows, not counting the commonplace ones.</param>
/// <param name="AreCopies">Whether their labels agree, or they hold a text, which chance does not repeat.</param>
/// <param name="Commonplace">The hashes of rows such as a blank or "ok", which are too frequent to be one case.</param>
internal sealed record Duplicates(double Share, bool AreCopies, HashSet<ulong> Commonplace)
{
    private const int MaxRowsExamined = 200_000;
    private const int MaxRowsCounted = 20_000;
    private const double CommonplaceShare = 0.03;
    private const int CommonplaceCount = 5;

    // Even copies may disagree now and then, by a slip in labelling.
    private const double MaxDisagreeingShare = 0.05;
    private const int MaxDisagreeingCount = 2;

    public static Duplicates Find(Dataset data, ulong[] hashes)
    {
        var commonplace = FindCommonplace(hashes);

        // Rows are sampled by their hash, so that a row's duplicates are examined with it.
        var share = (double)MaxRowsExamined / hashes.Length;
        var firstLabels = new Dictionary<ulong, double>();
        var repeated = 0;
        var disagreeing = 0;
        for (var row = 0; row < hashes.Length; row++)
        {
            var hash = hashes[row];
            var isExamined = HashDraw.IsSampled(hash, DrawPurpose.FindDuplicates, share) && !commonplace.Contains(hash);
            if (isExamined && !firstLabels.TryAdd(hash, data.Target.Values[row]))
            {
                repeated++;
                disagreeing += firstLabels[hash] == data.Target.Values[row] ? 0 : 1;
            }
        }

        var examined = firstLabels.Count + repeated;
        var labelsAgree = disagreeing <= Math.Max(MaxDisagreeingCount, MaxDisagreeingShare * repeated);
        var hasText = data.Features.Any(column => column.Spec.Kind == ColumnKind.Text);
        return new Duplicates((double)repeated / Math.Max(examined, 1), labelsAgree || hasText, commonplace);
    }

    public bool OnlyLooksAlike(ulong hash) => !AreCopies || Commonplace.Contains(hash);

    private static HashSet<ulong> FindCommonplace(ulong[] hashes)
    {
        var sample = hashes.SampleEvenly(MaxRowsCounted);
        var limit = Math.Max(CommonplaceCount, CommonplaceShare * sample.Length);
        return [.. sample.CountBy(hash => hash).Where(entry => entry.Value > limit).Select(entry => entry.Key)];
    }
}
