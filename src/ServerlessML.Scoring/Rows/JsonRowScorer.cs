using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Rows;

/// <summary>Scores a JSON object, and says what was odd about its values. It is thread-safe.</summary>
internal sealed class JsonRowScorer(Model model)
{
    private const int MaxWarnings = 20;

    private readonly JsonRowReader _reader = new(model.Inputs);
    private readonly TextWarnings _textWarnings = new(model);

    /// <exception cref="InputException">The object holds nothing to go by, or is ambiguous.</exception>
    public (RowScore Score, IReadOnlyList<Notice> Warnings) Score(ReadOnlySpan<byte> json)
    {
        var (cells, sources) = _reader.Read(json);
        var score = model.Score(cells, explain: true);
        if (FaultOf(cells, sources, score) is { } fault)
        {
            throw new InputException(fault);
        }

        var warnings = ValueWarnings(cells, sources);
        _textWarnings.AddTo(warnings, cells, score);
        return (score, warnings);
    }

    /// <summary>Without reasons or warnings. Null for an object that <see cref="Score"/> would refuse.</summary>
    /// <exception cref="InputException">The model cannot run here, which is no fault of the object's.</exception>
    public RowScore? TryScore(ReadOnlySpan<byte> json)
    {
        if (TryRead(json) is not var (cells, sources))
        {
            return null;
        }

        var score = model.Score(cells, explain: false);
        return FaultOf(cells, sources, score) is null ? score : null;
    }

    private (Cell[] Cells, FieldSource[] Sources)? TryRead(ReadOnlySpan<byte> json)
    {
        try
        {
            return _reader.Read(json);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Why the score says nothing; null when it can be trusted.</summary>
    private Notice? FaultOf(Cell[] cells, FieldSource[] sources, RowScore score)
    {
        if (!model.HasEvidence(cells) && !score.Reasons.Any(reason => reason.Rule == Reason.AlwaysRule))
        {
            return NoUsableValue(sources);
        }

        return double.IsFinite(score.Value) ? null : RowErrors.FarOutsideTraining;
    }

    private Notice NoUsableValue(FieldSource[] sources)
    {
        string[] features = [.. model.Features.Select(feature => feature.Name)];
        return RowErrors.NoUsableValue(features, [.. features.Where((_, input) => sources[input].IsUnreadable)]);
    }

    private List<Notice> ValueWarnings(Cell[] cells, FieldSource[] sources)
    {
        var warnings = new List<Notice>();
        for (var input = 0; input < model.FeatureCount && warnings.Count < MaxWarnings; input++)
        {
            var spec = model.Inputs[input];
            if (sources[input].IsEmptyList)
            {
                continue;
            }

            if (sources[input].IsUnreadable)
            {
                warnings.Add(RowWarnings.UnreadableValue(spec.Name, isDate: spec.Kind == ColumnKind.Datetime));
            }
            else if (cells[input].IsMissing)
            {
                warnings.Add(RowWarnings.MissingValue(spec.Name));
            }
            else if (model.IsUnseen(input, cells[input]))
            {
                warnings.Add(RowWarnings.UnseenCategory(spec.Name));
            }
            else if (OddValues.HasOtherCurrency(sources[input].Text, spec))
            {
                warnings.Add(RowWarnings.OtherCurrency(spec.Name));
            }
            else if (OddValues.MayBeFraction(cells[input], spec) && sources[input].Text?.Contains('%') != true)
            {
                warnings.Add(RowWarnings.FractionForPercentage(spec.Name));
            }
            else if (OddValues.IsFarOutside(cells[input], spec))
            {
                warnings.Add(RowWarnings.FarValue(spec.Name));
            }
        }

        return warnings;
    }
}
