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
        var columnOfFeature = encoder.Encodings
            .SelectMany(encoding => Enumerable.Repeat(encoding.Column, encoding.Width))
            .ToList();
        Ranges = Array.ConvertAll(columns, column => RangeOf(column, columnOfFeature));
        SlotOf = [.. columnOfFeature.Select(column => SlotIn(columns, column))];

        var inputs = encoder.Encodings.Max(encoding => encoding.Column) + 1;
        var features = new FeatureVector();
        encoder.Write([.. Enumerable.Repeat(Cell.Missing, inputs)], features);
        NonZero = [.. features.Row.Indices];
        Values = new float[encoder.Width];
        features.Row.ScatterTo(Values);
    }

    /// <summary>The features of each of the columns.</summary>
    public Range[] Ranges { get; }

    /// <summary>For each feature, its column's index among the columns; all others share one slot after them.</summary>
    public int[] SlotOf { get; }

    /// <summary>A value for each feature.</summary>
    public float[] Values { get; }

    /// <summary>The features whose value is not zero.</summary>
    public int[] NonZero { get; }

    private static Range RangeOf(int column, List<int> columnOfFeature)
    {
        var first = columnOfFeature.IndexOf(column);
        return first < 0 ? ..0 : first..(columnOfFeature.LastIndexOf(column) + 1);
    }

    private static int SlotIn(int[] columns, int column)
    {
        var index = Array.IndexOf(columns, column);
        return index < 0 ? columns.Length : index;
    }
}
