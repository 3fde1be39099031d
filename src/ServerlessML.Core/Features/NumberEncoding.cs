using ServerlessML.Core.Datasets;
using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Features;

/// <summary>A scaled number. A missing one takes the mean, and raises a flag if training had any missing.</summary>
internal sealed record NumberEncoding(Scaling Scaling, bool Log1p, bool FlagsMissing) : ColumnEncoding
{
    internal override int Width => FlagsMissing ? 2 : 1;

    public static NumberEncoding Fit(Column column, TrainingRows rows, bool log1p)
    {
        var present = rows.All
            .Where(row => !column[row.Row].IsMissing)
            .Select(row => (Transform(column[row.Row].Number, log1p), row.Weight))
            .ToList();
        return new NumberEncoding(Scaling.Fit(present), log1p, present.Count < rows.Count);
    }

    public override void Write(Cell cell, FeatureVector features)
    {
        if (!cell.IsMissing)
        {
            features.Add(0, Scaling.Apply(Transform(cell.Number, Log1p)));
        }
        else if (FlagsMissing)
        {
            features.Add(1, 1);
        }
    }

    public override IEnumerable<Term> Terms(string column) =>
        new[] { Scaling.Name(Log1p ? $"log1p({column})" : column), new($"{column} missing", Counts: true) }[..Width];

    // Mirrored below zero, so that every number has a value.
    private static double Transform(double value, bool log1p) =>
        log1p ? Math.CopySign(Math.Log(1 + Math.Abs(value)), value) : value;
}
