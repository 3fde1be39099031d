using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Splitting;
using static ServerlessML.Scoring.Notices.Wording;
using static ServerlessML.Training.Evaluation.MetricText;

namespace ServerlessML.Training.Diagnostics;

/// <summary>Finds columns that nearly give the target away, as those filled in after the event do.</summary>
internal static class LeakDetector
{
    private const int FewestRows = 30;
    private const string Advice = "If it is not known when a prediction is needed, list it under \"ignore\".";

    public static IEnumerable<string> Find(TrainingRows rows)
    {
        var task = rows.Data.Target.Task;
        var metric = Metrics.Ranking(task);
        var tooGood = task == TaskKind.Multiclass ? 0.98 : 0.95;
        foreach (var column in rows.Count < FewestRows ? [] : rows.Data.Features)
        {
            var name = column.Spec.Name;
            if (ByBeingEmpty(column, rows) is { } how)
            {
                yield return $"{Wording.Quote(name)} nearly gives the target away by being empty: {how}. {Advice}";
            }
            else if (Metrics.Measure(metric, PredictAlone(column, rows), rows.Weights()) is var score
                && score >= tooGood
                && (task != TaskKind.Multiclass || 1 - score < (1 - LargestShare(rows)) / 10))
            {
                yield return $"{Wording.Quote(name)} nearly gives the target away: "
                    + $"alone it reaches {NameOf(metric)} {Score(score)}. {Advice}";
            }
        }
    }

    private static double LargestShare(TrainingRows rows) => WeightByClass(rows).Max() / rows.Weight;

    private static double[] WeightByClass(TrainingRows rows)
    {
        var weights = new double[rows.Data.Target.Classes.Count];
        foreach (var row in rows.All)
        {
            weights[(int)rows.LabelOf(row)] += row.Weight;
        }

        return weights;
    }

    /// <summary>A class that being empty, or being filled, picks out with hardly an exception.</summary>
    private static string? ByBeingEmpty(Column column, TrainingRows rows)
    {
        if (rows.Data.Target.Task == TaskKind.Regression)
        {
            return null;
        }

        var all = WeightByClass(rows);
        foreach (var isEmpty in (ReadOnlySpan<bool>)[true, false])
        {
            var side = rows.Where(row => column[row.Row].IsMissing == isEmpty);
            foreach (var (place, weight) in WeightByClass(side).Index())
            {
                var (ofClass, ofOthers) = (weight / all[place], (side.Weight - weight) / (rows.Weight - all[place]));
                if (weight >= 10
                    && rows.Weight - all[place] >= 10
                    && (ofClass - ofOthers >= 0.85 || (ofClass >= 0.5 && ofOthers <= 0.005)))
                {
                    return $"it is {(isEmpty ? "empty" : "filled")} in {Percent(ofClass)} of the "
                        + $"{Wording.Quote(rows.Data.Target.Classes[place])} rows and {Percent(ofOthers)} of the others";
                }
            }
        }

        return null;
    }

    /// <summary>Predicts each row by the mean outcome of the rows with a like value, in the other slices.</summary>
    private static Predictions PredictAlone(Column column, TrainingRows rows)
    {
        var binOf = Binning(column, rows);
        var outputs = rows.Outputs;
        var sums = new Dictionary<(int Bin, int Slice), double[]>();
        double[] SumsOf(int bin, int slice) =>
            sums.TryGetValue((bin, slice), out var found) ? found : sums[(bin, slice)] = new double[outputs + 1];

        const int everySlice = -1;
        var overall = new double[outputs + 1];
        foreach (var row in rows.All)
        {
            var (output, amount) = rows.TargetOf(row);
            foreach (var tally in (ReadOnlySpan<double[]>)
            [
                overall,
                SumsOf(binOf(row), everySlice),
                SumsOf(binOf(row), row.Block),
            ])
            {
                tally[output] += amount * row.Weight;
                tally[^1] += row.Weight;
            }
        }

        var values = rows.All.SelectMany(row =>
        {
            var (all, own) = (SumsOf(binOf(row), everySlice), SumsOf(binOf(row), row.Block));
            var others = all[^1] - own[^1];
            return Enumerable.Range(0, outputs)
                .Select(output => others > 0 ? (all[output] - own[output]) / others : overall[output] / overall[^1]);
        });
        return new Predictions(rows.Data.Target.Task, outputs, rows.Labels(), [.. values]);
    }

    private static Func<TrainingRow, int> Binning(Column column, TrainingRows rows)
    {
        if (column is CodedColumn coded)
        {
            return row => coded.Codes[row.Row];
        }

        var sorted = rows.All.Select(row => column[row.Row].Number).Where(double.IsFinite).Order().ToArray();
        var bins = Math.Min(sorted.Length / 5, 200);
        var edges = Enumerable.Range(0, bins).Select(bin => sorted[bin * sorted.Length / bins]).Distinct().ToArray();
        return row => column[row.Row].IsMissing
            ? -1
            : Array.BinarySearch(edges, column[row.Row].Number) is var place && place >= 0 ? place + 1 : ~place;
    }
}
