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
/// <param name="HasChanceRepeats">Whether some rows are commonplace because chance repeats them as often.</param>
internal sealed record Duplicates(double Share, bool AreCopies, HashSet<ulong> Commonplace, bool HasChanceRepeats)
{
    private const int MaxRowsExamined = 200_000;

    // Even copies may disagree now and then, by a slip in labelling.
    private const int MaxDisagreeingCount = 2;
    private const double MaxDisagreeingShare = 0.05;

    // Any two rows mostly agree where one class is rare, so copies must also disagree far less than those do.
    private const double MaxShareOfChanceDisagreement = 0.1;

    public static Duplicates Find(Dataset data, ulong[] hashes)
    {
        var hasText = data.Features.Any(column => column.Spec.Kind == ColumnKind.Text);
        var frequent = CommonplaceRows.ByShare(hashes);
        var (share, labelsAgree) = Examine(data.Target, hashes, frequent);
        if (hasText || !labelsAgree)
        {
            return new Duplicates(share, AreCopies: hasText, frequent, HasChanceRepeats: false);
        }

        // Labels also agree where coarse columns decide them.
        HashSet<ulong> commonplace = [.. frequent, .. CommonplaceRows.ByChance(data.Features, hashes)];
        var hasChanceRepeats = commonplace.Count > frequent.Count;
        share = hasChanceRepeats ? Examine(data.Target, hashes, commonplace).Share : share;
        return new Duplicates(share, AreCopies: true, commonplace, hasChanceRepeats);
    }

    public bool OnlyLooksAlike(ulong hash) => !AreCopies || Commonplace.Contains(hash);

    private static (double Share, bool LabelsAgree) Examine(Target target, ulong[] hashes, HashSet<ulong> commonplace)
    {
        // Rows are sampled by their hash, so that a row's duplicates are examined with it.
        var share = (double)MaxRowsExamined / hashes.Length;
        var firstLabels = new Dictionary<ulong, double>();
        var repeatedLabels = new List<double>();
        var disagreeing = 0;
        for (var row = 0; row < hashes.Length; row++)
        {
            var hash = hashes[row];
            var isExamined = HashDraw.IsSampled(hash, DrawPurpose.FindDuplicates, share) && !commonplace.Contains(hash);
            if (isExamined && !firstLabels.TryAdd(hash, target.Values[row]))
            {
                repeatedLabels.Add(target.Values[row]);
                disagreeing += firstLabels[hash] == target.Values[row] ? 0 : 1;
            }
        }

        double repeated = repeatedLabels.Count;
        var agreementByChance = repeatedLabels
            .CountBy(label => label)
            .Sum(label => Math.Pow(label.Value / repeated, 2));
        var tolerated = Math.Min(MaxDisagreeingShare, MaxShareOfChanceDisagreement * (1 - agreementByChance));
        var labelsAgree = disagreeing <= Math.Max(MaxDisagreeingCount, tolerated * repeated);
        return (repeated / Math.Max(firstLabels.Count + repeated, 1), labelsAgree);
    }
}
