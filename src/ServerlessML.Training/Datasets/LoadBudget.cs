using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Datasets;

/// <summary>How much of a data set is held in memory. Beyond it, a sample of the rows is.</summary>
internal sealed record LoadBudget(long Cells = 70_000_000, long TextBytes = 256 << 20)
{
    private const int BytesPerLevel = 64;

    /// <summary>A row's line and key cost about as much as this many cells.</summary>
    private const int CellsPerRow = 2;

    /// <summary>The fraction of the rows that fits, with a warning when that is not all.</summary>
    public double SampleFraction(
        IReadOnlyList<IngestedFile> files, IReadOnlyList<ColumnPlan> columns, List<Notice> warnings)
    {
        var rows = files.Sum(file => file.Rows);
        var cells = rows * (columns.Count + CellsPerRow);
        var textBytes = columns
            .Where(column => column.Spec.Kind is ColumnKind.Category or ColumnKind.Text)
            .Select(column => column.Statistics)
            .Sum(values => (sizeof(char) * values.DistinctCharacters) + (BytesPerLevel * values.Distinct));
        var fraction = Math.Min((double)Cells / cells, (double)TextBytes / textBytes);
        if (fraction >= 1)
        {
            return 1;
        }

        warnings.Add(DatasetWarnings.SampledRows(fraction, rows));
        return fraction;
    }
}
