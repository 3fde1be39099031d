using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Splitting;

/// <param name="Row">Its index in the data set.</param>
/// <param name="Weight">Its own weight, with that of the identical rows that it stands for.</param>
/// <param name="Block">See <see cref="Folds"/>.</param>
internal readonly record struct TrainingRow(int Row, float Weight, int Block);

/// <summary>The rows that something may learn from.</summary>
internal sealed class TrainingRows(Dataset data, TrainingRow[] all)
{
    public Dataset Data { get; } = data;

    public TrainingRow[] All { get; } = all;

    public int Count => All.Length;

    public double Weight { get; } = all.Sum(row => (double)row.Weight);

    public TaskKind Task => Data.Target.Task;

    public int Outputs => Data.Target.Outputs;

    public int BlockCount => All.Max(row => row.Block) + 1;

    public double LabelOf(TrainingRow row) => Data.Target.Values[row.Row];

    public double[] Labels() => Array.ConvertAll(All, LabelOf);

    public float[] Weights() => Array.ConvertAll(All, row => row.Weight);

    /// <summary>The row's label in one-hot form: the output that it adds to, and how much.</summary>
    public (int Output, double Amount) TargetOf(TrainingRow row) =>
        Task == TaskKind.Multiclass ? ((int)LabelOf(row), 1) : (0, LabelOf(row));

    public bool HasMissing(Column column) => All.Any(row => column[row.Row].IsMissing);

    public TrainingRows Where(Predicate<TrainingRow> keep) => With(Array.FindAll(All, keep));

    public TrainingRows Take(int[] indices) => With(Array.ConvertAll(indices, index => All[index]));

    /// <summary>
    /// An even sample of the list that has each row as often as it weighs, so a heavy row is never lost.
    /// </summary>
    public TrainingRows SampleEvenly(int maxSize)
    {
        if (Count <= maxSize)
        {
            return this;
        }

        var sample = new List<TrainingRow>(maxSize);
        var weightSoFar = 0.0;
        var drawsSoFar = 0L;
        foreach (var row in All)
        {
            weightSoFar += row.Weight;
            var draws = (long)Math.Ceiling(weightSoFar * maxSize / Weight) - drawsSoFar;
            if (draws > 0)
            {
                sample.Add(row with { Weight = draws });
                drawsSoFar += draws;
            }
        }

        return With([.. sample]);
    }

    public TrainingRows With(TrainingRow[] rows) => new(Data, rows);
}
