using System.Globalization;
using ServerlessML.Scoring.Encodings;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Reasons;

/// <summary>Measures how far the probability falls when each number, category or date is missing.</summary>
internal sealed class ValueAblation
{
    private readonly Blend _blend;
    private readonly IReadOnlyList<ColumnSpec> _features;
    private readonly int[] _columns;
    private readonly MissingValueFeatures[] _missingByPart;

    public ValueAblation(Blend blend, IReadOnlyList<ColumnSpec> features)
    {
        _blend = blend;
        _features = features;
        _columns = [.. Enumerable.Range(0, features.Count).Where(column => features[column].Kind != ColumnKind.Text)];

        // These are as wide as the model, and the first escalation waits for them, so they are made only if read.
        _missingByPart = _columns.Length == 0
            ? []
            : Array.ConvertAll(blend.Parts, part => new MissingValueFeatures(part.Encoder, _columns));
    }

    public void AddReasons(ReadOnlySpan<Cell> row, double probability, StrongestReasons reasons)
    {
        Span<double> margins = stackalloc double[_columns.Length];
        margins.Fill(_blend.Offset);
        for (var part = 0; part < _missingByPart.Length; part++)
        {
            AddMarginsWithout(part, row, margins);
        }

        for (var index = 0; index < _columns.Length; index++)
        {
            var effect = probability - Link.Logit.Invert(margins[index]);
            if (reasons.WouldKeep(effect))
            {
                var spec = _features[_columns[index]];
                reasons.Add(new Reason(spec.Name, Format(row[_columns[index]], spec.Kind), effect));
            }
        }
    }

    private static string Format(Cell cell, ColumnKind kind) => kind switch
    {
        ColumnKind.Number => cell.Number.ToString(CultureInfo.InvariantCulture),
        ColumnKind.Datetime => cell.Time.ToString("s", CultureInfo.InvariantCulture),
        _ => cell.Text!,
    };

    /// <summary>For each column, adds one part's log-odds for the row without it.</summary>
    private void AddMarginsWithout(int part, ReadOnlySpan<Cell> row, Span<double> margins)
    {
        var encoded = FeatureVector.OfThread;
        _blend.Parts[part].Encoder.Write(row, encoded);
        Span<double> changes = stackalloc double[margins.Length + 1];
        foreach (var (predictor, weight) in _blend.Parts[part].Members)
        {
            changes.Clear();
            var score = ((IExplainable)predictor).ScoreWithAblations(encoded.Row, _missingByPart[part], changes);
            for (var index = 0; index < margins.Length; index++)
            {
                margins[index] += weight * predictor.MarginOf(TaskKind.Binary, score + changes[index]);
            }
        }
    }
}
