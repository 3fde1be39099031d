using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Encodings;

/// <summary>
/// A feature for each category, and one for a missing value if training had any. An unseen one has none.
/// </summary>
/// <param name="References">
/// How many of the first categories get no feature: 1 where the rest are measured against it.
/// </param>
internal sealed record OneHotEncoding(string[] Categories, int References, bool FlagsMissing) : ColumnEncoding
{
    private readonly Dictionary<string, int> _indexOf = IndexLookup.Of(Categories);

    internal override int Width => Categories.Length - References + (FlagsMissing ? 1 : 0);

    internal override IReadOnlyList<string> KnownCategories => Categories;

    public override void Write(Cell cell, FeatureVector features)
    {
        if (cell.Text is null)
        {
            features.Add(Width - 1, FlagsMissing ? 1 : 0);
        }
        else if (_indexOf.TryGetValue(cell.Text, out var index) && index >= References)
        {
            features.Add(index - References, 1);
        }
    }

    public override IEnumerable<FeatureInfo> DescribeFeatures(string column)
    {
        var categories = Categories
            .Skip(References)
            .Select(category => new FeatureInfo($"{column}={category}", IsCount: true));
        return FlagsMissing ? categories.Append(FeatureInfo.MissingIndicator(column)) : categories;
    }

    public override bool Knows(string category) => _indexOf.ContainsKey(category);
}
