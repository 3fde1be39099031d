using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Encodings;

/// <summary>
/// For a column of many categories: how far each one's mean target lies from the overall mean, and how frequent it is.
/// </summary>
/// <param name="Rates">How many means a category has: one for each of the model's outputs.</param>
/// <param name="Table">A row of features for each category, then one for a missing value.</param>
internal sealed record TargetEncoding(string[] Categories, int Rates, float[] Table) : ColumnEncoding
{
    private readonly Dictionary<string, int> _indexOf = IndexLookup.Of(Categories);

    internal override int Width => Rates + 1;

    internal override IReadOnlyList<string> KnownCategories => Categories;

    public override void Write(Cell cell, FeatureVector features)
    {
        if (TableRowOf(cell) is not { } row)
        {
            return;
        }

        for (var feature = 0; feature < Width; feature++)
        {
            features.Add(feature, Table[(row * Width) + feature]);
        }
    }

    public override IEnumerable<FeatureInfo> DescribeFeatures(string column) => Enumerable.Range(1, Rates)
        .Select(rate => Rates == 1 ? $"{column} target rate" : $"{column} rate of class {rate}")
        .Select(name => new FeatureInfo(name, IsCount: false) { IsUntestable = true })
        .Append(new FeatureInfo($"{column} log frequency", IsCount: false));

    public override bool Knows(string category) => _indexOf.ContainsKey(category);

    /// <summary>Null for an unseen category, whose features are all zero.</summary>
    private int? TableRowOf(Cell cell)
    {
        if (cell.Text is null)
        {
            return Categories.Length;
        }

        return _indexOf.TryGetValue(cell.Text, out var index) ? index : null;
    }
}
