using ServerlessML.Core.Features;
using ServerlessML.Core.Recipes;
using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Models;

/// <summary>
/// Scores a row as if each of its columns in turn were missing. A column's features depend on that column alone, so
/// the row is encoded once, and only they are swapped for those of a missing value.
/// </summary>
internal sealed class ColumnRemoval
{
    [ThreadStatic]
    private static (FeatureVector Whole, FeatureVector Without)? _buffers;

    private readonly BlendPart _part;
    private readonly int[] _columnOf;
    private readonly FeatureVector _blank = new();

    public ColumnRemoval(BlendPart part, int columns)
    {
        _part = part;
        _columnOf =
            [.. part.Encoder.Encodings.SelectMany(encoding => Enumerable.Repeat(encoding.Column, encoding.Width))];
        part.Encoder.Write([.. Enumerable.Repeat(Cell.Missing, columns)], _blank);
    }

    /// <summary>For each of the columns, adds this part's log-odds for the row without it.</summary>
    public void AddMargins(ReadOnlySpan<Cell> row, ReadOnlySpan<int> columns, Span<double> margins)
    {
        var (whole, without) = _buffers ??= (new FeatureVector(), new FeatureVector());
        _part.Encoder.Write(row, whole);
        for (var place = 0; place < columns.Length; place++)
        {
            without.Clear();
            Copy(whole.Row, without, columns[place], own: false);
            Copy(_blank.Row, without, columns[place], own: true);
            _part.AddMargins(TaskKind.Binary, without.Row, margins.Slice(place, 1));
        }
    }

    private void Copy(FeatureRow from, FeatureVector to, int column, bool own)
    {
        for (var entry = 0; entry < from.Indices.Length; entry++)
        {
            if (_columnOf[from.Indices[entry]] == column == own)
            {
                to.Add(from.Indices[entry], from.Values[entry]);
            }
        }
    }
}
