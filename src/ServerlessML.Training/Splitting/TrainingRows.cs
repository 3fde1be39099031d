using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Splitting;

/// <param name="Row">Its place in the data set.</param>
/// <param name="Weight">How many identical rows it stands for.</param>
/// <param name="Block">One of about ten parts that no group straddles. Folds are made of whole slices.</param>
internal readonly record struct TrainingRow(int Row, float Weight, int Block);

/// <summary>The rows that something may learn from.</summary>
internal sealed class TrainingRows(Dataset data, TrainingRow[] all)
{
    public Dataset Data { get; } = data;

    public TrainingRow[] All { get; } = all;

    public int Count => All.Length;

    public double Weight { get; } = all.Sum(row => (double)row.Weight);

    public int BlockCount => All.Max(row => row.Block) + 1;

    public bool HasMissing(Column column) => All.Any(row => column[row.Row].IsMissing);

    public int Outputs => Data.Target.Outputs;

    public double LabelOf(TrainingRow row) => Data.Target.Values[row.Row];

    public double[] Labels() => Array.ConvertAll(All, LabelOf);

    public float[] Weights() => Array.ConvertAll(All, row => row.Weight);

    /// <summary>The output that a row adds to, and how much.</summary>
    public (int Output, double Amount) TargetOf(TrainingRow row) =>
        Data.Target.Task == TaskKind.Multiclass ? ((int)LabelOf(row), 1) : (0, LabelOf(row));

    public TrainingRows Where(Predicate<TrainingRow> keep) => new(Data, Array.FindAll(All, keep));

    public TrainingRows SampleEvenly(int most) => new(Data, All.SampleEvenly(most));
}
