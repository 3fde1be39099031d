using System.Runtime.InteropServices;
using ServerlessML.Core.Features;

namespace ServerlessML.Core.Training;

/// <summary>Rows whose features equal an earlier row's.</summary>
/// <param name="Share">Their share of all rows.</param>
/// <param name="AreCopies">
/// Whether they are one case entered again, which must not be both trained and tested on. Otherwise they are separate
/// cases that look alike, as happens with a few coarse columns: their labels disagree, or there are a great many.
/// </param>
internal readonly record struct Repeats(double Share, bool AreCopies)
{
    private const int MostRowsExamined = 200_000;

    public static Repeats Find(ulong[] contents, double[] labels)
    {
        var share = (double)MostRowsExamined / contents.Length;
        var seen = new Dictionary<ulong, (double Label, int Rows)>();
        var (examined, disagreeing, largest) = (0, 0, 0);
        for (var row = 0; row < contents.Length; row++)
        {
            if (Mixing.Position(Mixing.Join(contents[row], 0)) < share)
            {
                ref var first = ref CollectionsMarshal.GetValueRefOrAddDefault(seen, contents[row], out var exists);
                first = (exists ? first.Label : labels[row], first.Rows + 1);
                examined++;
                disagreeing += first.Label == labels[row] ? 0 : 1;
                largest = Math.Max(largest, first.Rows);
            }
        }

        var repeated = examined - seen.Count;
        var lookAlike = examined == 0
            || disagreeing > Math.Max(2, 0.05 * repeated)
            || largest > Math.Max(5, 0.03 * contents.Length);
        return new Repeats((double)repeated / Math.Max(examined, 1), !lookAlike);
    }
}
