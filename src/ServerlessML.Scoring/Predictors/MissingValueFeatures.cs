using ServerlessML.Scoring.Encodings;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Predictors;

/// <summary>
/// The features that some columns have when they are missing. A column's features depend on that column alone, so a
/// predictor can tell what taking each away would do without the row being encoded again.
/// </summary>
internal sealed class MissingValueFeatures
{
    public MissingValueFeatures(RowEncoder encoder, int[] columns)
    {
        var columnOf = encoder.Encodings.SelectMany(one => Enumerable.Repeat(one.Column, one.Width)).ToList();
        Ranges = Array.ConvertAll(
            columns,
            column => columnOf.Contains(column) ? columnOf.IndexOf(column)..(columnOf.LastIndexOf(column) + 1) : ..0);
        PlaceOf =
        [
            .. columnOf.Select(column => Array.IndexOf(columns, column) is var place and >= 0 ? place : columns.Length),
        ];

        var blank = new FeatureVector();
        encoder.Write([.. Enumerable.Repeat(Cell.Missing, encoder.Encodings.Max(one => one.Column) + 1)], blank);
        Present = [.. blank.Row.Indices];
        Values = new float[encoder.Width];
        blank.Row.ScatterTo(Values);
    }

    /// <summary>The features of each column.</summary>
    public Range[] Ranges { get; }

    /// <summary>For each feature, the place of its column; one past the last if that is not among them.</summary>
    public int[] PlaceOf { get; }

    /// <summary>A value for each feature.</summary>
    public float[] Values { get; }

    /// <summary>The features whose value is not zero.</summary>
    public int[] Present { get; }
}
