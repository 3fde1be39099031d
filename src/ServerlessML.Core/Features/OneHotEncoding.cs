using ServerlessML.Core.Datasets;
using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Features;

/// <summary>
/// A feature for each category, and one for a missing value if training had any. An unseen one has none.
/// </summary>
/// <param name="References">
/// How many of the first categories get no feature: 1 where the rest are measured against it.
/// </param>
internal sealed record OneHotEncoding(string[] Categories, int References, bool FlagsMissing) : ColumnEncoding
{
    private readonly Dictionary<string, int> _places = CategoryIndex.Of(Categories);

    internal override int Width => Categories.Length - References + (FlagsMissing ? 1 : 0);

    public static OneHotEncoding Fit(CodedColumn column, TrainingRows rows, int[] levels, bool withReference) => new(
        Array.ConvertAll(levels, code => column.Levels[code]),
        withReference && levels.Length > 0 ? 1 : 0,
        rows.All.Any(row => column.Codes[row.Row] == CodedColumn.MissingCode));

    public override void Write(Cell cell, FeatureVector features)
    {
        if (cell.Text is null)
        {
            features.Add(Width - 1, FlagsMissing ? 1 : 0);
        }
        else if (_places.TryGetValue(cell.Text, out var place) && place >= References)
        {
            features.Add(place - References, 1);
        }
    }

    public override IEnumerable<Term> Terms(string column) => Categories
        .Skip(References)
        .Select(category => $"{column}={category}")
        .Append($"{column} missing")
        .Take(Width)
        .Select(name => new Term(name, Counts: true));

    public override bool Knows(string category) => _places.ContainsKey(category);
}
