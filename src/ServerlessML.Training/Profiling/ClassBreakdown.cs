using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Profiling;

/// <summary>Counts rows by series: one for each class, except that the rarest of many classes share one.</summary>
internal sealed class ClassBreakdown
{
    public const int NoBar = -1;

    private const int MaxSeries = 6;

    private readonly Target? _target;
    private readonly int _rowCount;
    private readonly int[] _seriesOfClass = [];

    public ClassBreakdown(Target? target, int rowCount)
    {
        _target = target;
        _rowCount = rowCount;
        if (target is null or { Task: TaskKind.Regression })
        {
            Series = [new Series("all rows", rowCount)];
            return;
        }

        var rowsByClass = target.CountByClass();
        var shown = LargestClasses(rowsByClass);
        var series = shown.ConvertAll(classIndex => new Series(target.Classes[classIndex], rowsByClass[classIndex]));
        var otherClasses = rowsByClass.Length - shown.Count;
        if (otherClasses > 0)
        {
            series.Add(new Series($"{otherClasses} other classes", rowCount - series.Sum(own => own.Rows)));
        }

        Series = series;
        _seriesOfClass = new int[rowsByClass.Length];
        Array.Fill(_seriesOfClass, series.Count - 1);
        foreach (var (seriesIndex, classIndex) in shown.Index())
        {
            _seriesOfClass[classIndex] = seriesIndex;
        }
    }

    public IReadOnlyList<Series> Series { get; }

    public int SeriesOfClass(int classIndex) => _seriesOfClass[classIndex];

    public int SeriesOfRow(int row) => _seriesOfClass.Length == 0 ? 0 : _seriesOfClass[(int)_target!.Values[row]];

    /// <param name="barOfRow">The index of a row's bar among the labels, or <see cref="NoBar"/>.</param>
    public Bar[] CountBars(IReadOnlyList<string> labels, Func<int, int> barOfRow)
    {
        // Slot 0 takes the rows without a bar, which spares millions of rows a branch.
        var seriesCount = Series.Count;
        var counts = new int[(labels.Count + 1) * seriesCount];
        var targetSums = new double[labels.Count + 1];
        for (var row = 0; row < _rowCount; row++)
        {
            var slot = barOfRow(row) + 1;
            counts[(slot * seriesCount) + SeriesOfRow(row)]++;
            targetSums[slot] += _target?.Values[row] ?? 0;
        }

        var countsBySlot = counts.Chunk(seriesCount).ToArray();
        return [.. labels.Select((label, bar) => BarOf(label, countsBySlot[bar + 1], targetSums[bar + 1]))];
    }

    /// <summary>The classes that get a series of their own, in the target's order.</summary>
    private static List<int> LargestClasses(int[] rowsByClass)
    {
        var ownSeries = rowsByClass.Length > MaxSeries ? MaxSeries - 1 : MaxSeries;
        return Enumerable.Range(0, rowsByClass.Length)
            .OrderByDescending(classIndex => rowsByClass[classIndex])
            .Take(ownSeries)
            .Order()
            .ToList();
    }

    private Bar BarOf(string label, int[] counts, double targetSum)
    {
        var rows = counts.Sum();
        var hasMean = rows > 0 && _target is { Task: not TaskKind.Multiclass };
        return new Bar(label, counts, hasMean ? targetSum / rows : null);
    }
}
