using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Training.Datasets;

internal abstract class Column(ColumnSpec spec)
{
    public ColumnSpec Spec { get; } = spec;

    public abstract Cell this[int row] { get; }
}

/// <summary>Numbers or times, as <see cref="Cell.Number"/> holds them.</summary>
internal sealed class NumericColumn(ColumnSpec spec, double[] values) : Column(spec)
{
    public double[] Values { get; } = values;

    public override Cell this[int row] => Cell.Of(Values[row]);
}

/// <summary>Categories or texts. Each distinct value is held once, and a row holds its index in the list.</summary>
internal sealed class CodedColumn(ColumnSpec spec, int[] codes, string[] levels) : Column(spec)
{
    public const int MissingCode = -1;

    public int[] Codes { get; } = codes;

    public string[] Levels { get; } = levels;

    public override Cell this[int row] => Codes[row] == MissingCode ? Cell.Missing : Cell.Of(Levels[Codes[row]]);
}
