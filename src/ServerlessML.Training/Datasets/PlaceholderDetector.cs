using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Datasets;

/// <summary>
/// Finds the numbers and dates that are likely to stand for a missing value: extremes, set off by a gap.
/// </summary>
internal sealed class PlaceholderDetector(ColumnSpec spec, bool isTarget)
{
    /// <summary>At either end. Surveys use several, such as 997, 998 and 999.</summary>
    private const int MaxPlaceholders = 3;

    private const int MinRepeats = 5;
    private const int MinDistinctOthers = 2;
    private const int ManyDistinctOthers = 10;

    // Gaps, as multiples of the spread of the other values.
    private const double NarrowGap = 0.25;
    private const double WideGap = 3;
    private const double WildGap = 10;

    private const double MinDateGap = 5 * Seconds.PerYear;

    /// <summary>Up to this, a price such as 9.99 is taken for a real one.</summary>
    private const double MaxPriceOfNines = 999.99;

    /// <summary>Null when there is none.</summary>
    public SuspectValues? Find(double[] values)
    {
        var rising = SortedValues.Of(values);
        double[] suspects = [.. FindAtStart(rising), .. FindAtStart([.. Enumerable.Reverse(rising)])];
        var others = Array.FindAll(rising, value => !suspects.Contains(value));
        return suspects is [] || others is []
            ? null
            : new SuspectValues([.. suspects.Order()], values.Count(suspects.Contains), others[0], others[^1]);
    }

    /// <summary>Twice the way to the middle, so that placeholders at the other end do not widen it.</summary>
    private static double SpreadOf(ReadOnlySpan<double> ordered)
    {
        var toMedian = Math.Abs(SortedValues.Quantile(ordered, 0.5) - ordered[0]);
        var middleHalf = Math.Abs(SortedValues.Quantile(ordered, 0.75) - SortedValues.Quantile(ordered, 0.25));
        var spread = 2 * Math.Max(toMedian, middleHalf);
        return spread > 0 ? spread : Math.Abs(ordered[^1] - ordered[0]);
    }

    /// <param name="ordered">Rising or falling.</param>
    private List<double> FindAtStart(double[] ordered)
    {
        var runs = FirstRuns(ordered, MaxPlaceholders + ManyDistinctOthers);
        for (var count = Math.Min(MaxPlaceholders, runs.Count - MinDistinctOthers); count > 0; count--)
        {
            var outer = runs[..count];
            var others = new Others(
                Nearest: runs[count],
                Gap: Math.Abs(runs[count].Value - outer[^1].Value),
                SpreadOf(ordered.AsSpan(outer.Sum(run => run.Rows))),
                AreVaried: runs.Count - count >= ManyDistinctOthers);

            // One placeholder vouches for its neighbours only where they stand together, apart from the rest.
            var areTogether = Math.Abs(outer[0].Value - outer[^1].Value) < others.Gap
                && Math.Sign(outer[0].Value) == Math.Sign(outer[^1].Value);
            if (IsSuspect(outer[^1], others) || (areTogether && outer.Exists(run => IsSuspect(run, others))))
            {
                return outer.ConvertAll(run => run.Value);
            }
        }

        return [];
    }

    private static List<Run> FirstRuns(ReadOnlySpan<double> ordered, int maxRuns)
    {
        var runs = new List<Run>();
        while (!ordered.IsEmpty && runs.Count < maxRuns)
        {
            var nextValue = ordered.IndexOfAnyExcept(ordered[0]);
            var rows = nextValue >= 0 ? nextValue : ordered.Length;
            runs.Add(new Run(ordered[0], rows));
            ordered = ordered[rows..];
        }

        return runs;
    }

    private bool IsSuspect(Run run, Others others)
    {
        var gap = others.Gap / others.Spread;
        var mayBePrice = NameHints.IsPrice(spec.Name) && run.Value is > 0 and <= MaxPriceOfNines && gap < WildGap;
        var isCustomary = Placeholders.IsCustomary(run.Value, spec.Kind) && !mayBePrice;
        var repeatsFarOff = run.Rows >= MinRepeats && others.AreVaried && gap >= WideGap;
        if (spec.Kind == ColumnKind.Datetime)
        {
            return others.Gap >= MinDateGap && (isCustomary || repeatsFarOff);
        }

        // A customary number that recurs needs only a narrow gap, except -1, which lies that near to any count.
        var minGap = others.AreVaried && run.Rows >= MinRepeats && run.Value != -1 ? NarrowGap : WideGap;

        // Beside a few other prices 99.99 is a price too, whereas beside the answers 1 to 5 it is a placeholder.
        var canJudge = others.AreVaried || double.IsInteger(others.Nearest.Value);
        var isCustomaryAndApart = isCustomary && canJudge && gap > minGap;
        return repeatsFarOff
            || isCustomaryAndApart
            || (isTarget && others.AreVaried && gap >= WildGap)
            || IsLoneNegative(run, others, isCustomary);
    }

    /// <summary>A -1 just below a feature's other values distorts nothing, and is passed over.</summary>
    private bool IsLoneNegative(Run run, Others others, bool isCustomary)
    {
        if (run.Value >= 0 || others.Nearest.Value < 0 || run.Rows < MinRepeats)
        {
            return false;
        }

        var isSetOff = others.Gap >= NarrowGap * others.Spread;
        var isSpike = others.AreVaried && run.Rows > 2 * others.Nearest.Rows;
        if (run.Value == -1)
        {
            return (isTarget && isSpike) || (isSetOff && others.Nearest.Value > 0 && others.Spread > 1);
        }

        return isCustomary || isSpike || (isSetOff && others.AreVaried);
    }

    private readonly record struct Run(double Value, int Rows);

    /// <summary>The values that are left when some at one end are taken away.</summary>
    private readonly record struct Others(Run Nearest, double Gap, double Spread, bool AreVaried);
}
