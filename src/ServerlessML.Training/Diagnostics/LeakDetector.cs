using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Diagnostics;

/// <summary>
/// Finds target leakage: columns that nearly give the label away, as those filled in after the event do.
/// </summary>
internal static class LeakDetector
{
    private const int MinRows = 30;
    private const double SuspectScore = 0.95;
    private const double SuspectAccuracy = 0.98;

    // Where one class is far the largest, a high accuracy counts only if it cuts the errors this many times.
    private const int SuspectErrorCut = 10;

    private const int MinRowsOnEachSide = 10;
    private const double SuspectGapInEmptiness = 0.85;
    private const double MostOfClass = 0.5;
    private const double HardlyAnyOthers = 0.005;

    private const int MaxBins = 200;
    private const int MinRowsPerBin = 5;

    public static IEnumerable<Notice> Find(TrainingRows rows) => rows.Count < MinRows
        ? []
        : rows.Data.Features.Select(column => ByBeingEmpty(column, rows) ?? ByItsValues(column, rows)).OfType<Notice>();

    private static Notice? ByItsValues(Column column, TrainingRows rows)
    {
        var metric = Metrics.Ranking(rows.Task);
        var score = Metrics.Measure(metric, PredictAlone(column, rows), rows.Weights());
        var isSuspect = rows.Task == TaskKind.Multiclass ? IsSuspectAccuracy(score, rows) : score >= SuspectScore;
        return isSuspect ? TrainingWarnings.Leak(column.Spec.Name, MetricText.NameOf(metric), score) : null;
    }

    private static bool IsSuspectAccuracy(double accuracy, TrainingRows rows)
    {
        var errorOfGuessing = 1 - (WeightByClass(rows).Max() / rows.Weight);
        return accuracy >= SuspectAccuracy && 1 - accuracy < errorOfGuessing / SuspectErrorCut;
    }

    /// <summary>Looks for a class that being empty, or being filled, picks out with hardly an exception.</summary>
    private static Notice? ByBeingEmpty(Column column, TrainingRows rows)
    {
        if (rows.Task == TaskKind.Regression)
        {
            return null;
        }

        var all = WeightByClass(rows);
        foreach (var isEmpty in (ReadOnlySpan<bool>)[true, false])
        {
            var side = rows.Where(row => column[row.Row].IsMissing == isEmpty);
            foreach (var (label, weight) in WeightByClass(side).Index())
            {
                var others = rows.Weight - all[label];
                var ofClass = weight / all[label];
                var ofOthers = (side.Weight - weight) / others;
                var picksOut = ofClass - ofOthers >= SuspectGapInEmptiness
                    || (ofClass >= MostOfClass && ofOthers <= HardlyAnyOthers);
                if (picksOut && Math.Min(weight, others) >= MinRowsOnEachSide)
                {
                    var name = rows.Data.Target.Classes[label];
                    return TrainingWarnings.LeakByBeingEmpty(column.Spec.Name, isEmpty, name, ofClass, ofOthers);
                }
            }
        }

        return null;
    }

    private static double[] WeightByClass(TrainingRows rows)
    {
        var weights = new double[rows.Data.Target.Classes.Count];
        foreach (var row in rows.All)
        {
            weights[(int)rows.LabelOf(row)] += row.Weight;
        }

        return weights;
    }

    /// <summary>Predicts each row by the mean label of the rows with a like value, in the other blocks.</summary>
    private static Predictions PredictAlone(Column column, TrainingRows rows)
    {
        var bins = BinsOf(column, rows);
        var binsInBlock = CodesOf(bins.Zip(rows.All, (bin, row) => (bin, row.Block)));
        var byBin = new TargetSums(bins.Max() + 1, rows.Outputs);
        var byBinInBlock = new TargetSums(binsInBlock.Max() + 1, rows.Outputs);
        var overall = new TargetSums(1, rows.Outputs);
        foreach (var (index, row) in rows.All.Index())
        {
            byBin.Add(bins[index], rows.TargetOf(row), row.Weight);
            byBinInBlock.Add(binsInBlock[index], rows.TargetOf(row), row.Weight);
            overall.Add(0, rows.TargetOf(row), row.Weight);
        }

        double MeanElsewhere(int index, int output)
        {
            var weight = byBin.WeightOf(bins[index]) - byBinInBlock.WeightOf(binsInBlock[index]);
            var sum = byBin.SumOf(bins[index], output) - byBinInBlock.SumOf(binsInBlock[index], output);
            return weight > 0 ? sum / weight : overall.SumOf(0, output) / overall.WeightOf(0);
        }

        var values =
            from index in Enumerable.Range(0, rows.Count)
            from output in Enumerable.Range(0, rows.Outputs)
            select MeanElsewhere(index, output);
        return new Predictions(rows.Task, rows.Outputs, rows.Labels(), [.. values]);
    }

    /// <summary>For each row, its category, or for a number the quantile that it lies in.</summary>
    private static int[] BinsOf(Column column, TrainingRows rows)
    {
        if (column is CodedColumn coded)
        {
            return CodesOf(rows.All.Select(row => coded.Codes[row.Row]));
        }

        var values = Array.ConvertAll(rows.All, row => column[row.Row].Number);
        var sorted = values.Where(double.IsFinite).Order().ToArray();
        var count = Math.Min(sorted.Length / MinRowsPerBin, MaxBins);
        var edges = Enumerable.Range(0, count).Select(bin => sorted[bin * sorted.Length / count]).Distinct().ToArray();

        int EdgesUpTo(double value)
        {
            var found = Array.BinarySearch(edges, value);
            return found >= 0 ? found + 1 : ~found;
        }

        return CodesOf(values.Select(value => double.IsNaN(value) ? -1 : EdgesUpTo(value)));
    }

    private static int[] CodesOf<T>(IEnumerable<T> keys)
        where T : notnull => Factorization.Of(keys).Codes;
}
