using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Evaluation;

/// <summary>What a model said of some rows, beside the truth. Its measures take a weight for each row.</summary>
/// <param name="values">For each row, as <see cref="Blend.ToPredictions"/> leaves them.</param>
internal sealed class Predictions(TaskKind task, int outputs, double[] actual, double[] values)
{
    // Keeps the loss of a confident mistake finite.
    private const double MinProbability = 1e-15;

    // Two threads may measure at once, so an array is stored here only when it is complete.
    private readonly int[]?[] _ranked = new int[outputs][];
    private double[]? _losses;

    public TaskKind Task { get; } = task;

    public int Outputs { get; } = outputs;

    public double[] Actual { get; } = actual;

    public int Count => Actual.Length;

    public int Classes => Math.Max(2, Outputs);

    public ReadOnlySpan<double> this[int row] => values.AsSpan(row * Outputs, Outputs);

    public static Predictions FromMargins(TrainingRows rows, ReadOnlySpan<double> margins) =>
        FromMargins(rows.Task, rows.Outputs, rows.Labels(), margins);

    public static Predictions FromMargins(TaskKind task, int outputs, double[] actual, ReadOnlySpan<double> margins)
    {
        var values = margins.ToArray();
        for (var row = 0; row < actual.Length; row++)
        {
            Blend.ToPredictions(task, values.AsSpan(row * outputs, outputs));
        }

        return new Predictions(task, outputs, actual, values);
    }

    public Predictions Take(int[] rows)
    {
        var taken = new double[rows.Length * Outputs];
        for (var index = 0; index < rows.Length; index++)
        {
            this[rows[index]].CopyTo(taken.AsSpan(index * Outputs));
        }

        return new Predictions(Task, Outputs, Array.ConvertAll(rows, row => Actual[row]), taken);
    }

    /// <summary>The mean log loss, or for regression the mean squared error.</summary>
    public double Loss(float[] weights)
    {
        var losses = _losses ??= [.. Enumerable.Range(0, Count).Select(LossOf)];
        return Mean(weights, row => losses[row]);
    }

    public double Mean(float[] weights, Func<int, double> ofRow)
    {
        var sum = 0.0;
        var total = 0.0;
        for (var row = 0; row < Count; row++)
        {
            sum += weights[row] * ofRow(row);
            total += weights[row];
        }

        return sum / total;
    }

    /// <summary>Weights by actual class, then by likeliest class.</summary>
    public double[][] Confusion(float[] weights)
    {
        var counts = Enumerable.Range(0, Classes).Select(_ => new double[Classes]).ToArray();
        for (var row = 0; row < Count; row++)
        {
            counts[(int)Actual[row]][Blend.LikeliestClass(this[row])] += weights[row];
        }

        return counts;
    }

    /// <summary>The rows from the highest value of an output to the lowest.</summary>
    public int[] Ranked(int output)
    {
        if (_ranked[output] is not { } rows)
        {
            rows = [.. Enumerable.Range(0, Count)];
            Array.Sort(Array.ConvertAll(rows, row => -values[(row * Outputs) + output]), rows);
            _ranked[output] = rows;
        }

        return rows;
    }

    /// <summary>
    /// The area under the ROC curve and the average precision, of one class against the rest. Rows that tie are
    /// flagged together. NaN without both sides.
    /// </summary>
    public (double Roc, double Pr) Areas(int output, float[] weights)
    {
        var positive = Task == TaskKind.Binary ? 1 : output;
        var ranked = Ranked(output);
        var roc = 0.0;
        var pr = 0.0;
        var positives = 0.0;
        var negatives = 0.0;
        var rank = 0;
        while (rank < ranked.Length)
        {
            var tiedPositives = 0.0;
            var tiedNegatives = 0.0;
            var value = values[(ranked[rank] * Outputs) + output];
            do
            {
                var row = ranked[rank++];
                tiedPositives += Actual[row] == positive ? weights[row] : 0;
                tiedNegatives += Actual[row] == positive ? 0 : weights[row];
            }
            while (rank < ranked.Length && values[(ranked[rank] * Outputs) + output] == value);

            roc += tiedNegatives * (positives + (tiedPositives / 2));
            positives += tiedPositives;
            negatives += tiedNegatives;
            pr += tiedPositives > 0 ? tiedPositives * positives / (positives + negatives) : 0;
        }

        return (roc / (positives * negatives), negatives > 0 ? pr / positives : double.NaN);
    }

    private double LossOf(int row) => Task switch
    {
        TaskKind.Regression => Math.Pow(values[row] - Actual[row], 2),
        TaskKind.Binary => -Math.Log(Math.Max(Actual[row] == 1 ? values[row] : 1 - values[row], MinProbability)),
        _ => -Math.Log(Math.Max(this[row][(int)Actual[row]], MinProbability)),
    };
}
