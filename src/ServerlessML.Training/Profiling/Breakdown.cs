using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Profiling;

/// <summary>Counts rows by class. Of many classes, the smaller share one series.</summary>
internal sealed class Breakdown
{
    private const int MostSeries = 6;

    private readonly Target? _target;
    private readonly int _rows;
    private readonly int[] _seriesOfClass = [];

    public Breakdown(Target? target, int rows)
    {
        (_target, _rows) = (target, rows);
        if (target is null or { Task: TaskKind.Regression })
        {
            Series = [new Series("all rows", rows)];
            return;
        }

        var counts = new int[target.Classes.Count];
        foreach (var label in target.Values)
        {
            counts[(int)label]++;
        }

        var shown = Enumerable.Range(0, counts.Length)
            .OrderByDescending(place => counts[place])
            .Take(counts.Length > MostSeries ? MostSeries - 1 : MostSeries)
            .Order()
            .ToList();
        _seriesOfClass = [.. counts.Select((_, place) => shown.Contains(place) ? shown.IndexOf(place) : shown.Count)];
        var series = shown.ConvertAll(place => new Series(target.Classes[place], counts[place]));
        var others = new Series($"{counts.Length - shown.Count} other classes", rows - series.Sum(one => one.Rows));
        Series = shown.Count < counts.Length ? [.. series, others] : series;
    }

    public IReadOnlyList<Series> Series { get; }

    public int SeriesOfClass(int place) => _seriesOfClass[place];

    public int SeriesOf(int row) => _seriesOfClass.Length == 0 ? 0 : _seriesOfClass[(int)_target!.Values[row]];

    /// <param name="barOf">The place of a row's bar among the labels, or -1 for none.</param>
    public Bar[] Count(IReadOnlyList<string> labels, Func<int, int> barOf)
    {
        // Rows without a bar are counted too, before the others, which spares millions of them a branch.
        var series = Series.Count;
        var counts = new int[(labels.Count + 1) * series];
        var sums = new double[labels.Count + 1];
        for (var row = 0; row < _rows; row++)
        {
            var place = barOf(row) + 1;
            counts[(place * series) + SeriesOf(row)]++;
            sums[place] += _target?.Values[row] ?? 0;
        }

        var hasRate = _target is { Task: not TaskKind.Multiclass };
        return
        [
            .. labels.Zip(counts.Chunk(series).Skip(1), sums.Skip(1)).Select(bar =>
                new Bar(
                    bar.First, bar.Second, hasRate && bar.Second.Sum() is var rows and > 0 ? bar.Third / rows : null)),
        ];
    }
}
