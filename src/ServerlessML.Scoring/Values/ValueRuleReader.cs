using ServerlessML.Scoring.Schema;

namespace ServerlessML.Scoring.Values;

/// <summary>The part of reading a value that depends on its column's <see cref="ValueRules"/>.</summary>
internal static class ValueRuleReader
{
    /// <summary>Applies the column's rules to a value that was parsed. False if there is none.</summary>
    public static bool TryApply(Cell value, int? offset, ColumnSpec spec, out Cell cell)
    {
        cell = value;
        if (value.IsMissing || spec.Rules is not { } rules)
        {
            return !value.IsMissing;
        }

        if (offset is { } ahead && rules.Zone is { } zone)
        {
            cell = value.Shifted(zone.OffsetAt(value.Number - ahead) - ahead);
        }
        else if (spec.Kind == ColumnKind.Category && rules.Yes is not null && YesNo.Read(value.Text) is { } isYes)
        {
            cell = Cell.Of(isYes ? rules.Yes : rules.No ?? value.Text);
        }

        // A warning names a placeholder's day on the model's clock, where the file may have another.
        if (Placeholders.IsListed(value, spec) || Placeholders.IsListed(cell, spec))
        {
            cell = Cell.Missing;
        }

        return true;
    }

    /// <summary>A duration, yes or no, a bound or an infinity. NaN for anything else.</summary>
    public static double ParseNonNumber(ReadOnlySpan<char> text, ValueFormat format, ValueRules rules)
    {
        if (rules.IsDuration && DurationParser.TryRead(text, out var seconds))
        {
            return seconds / (rules.SecondsPerUnit ?? 1);
        }

        if (rules.Yes is not null && YesNo.Read(text) is { } isYes)
        {
            return isYes ? 1 : 0;
        }

        if (BoundParser.Read(text, format.DecimalComma, out var bound) == FormatClue.None)
        {
            return double.NaN;
        }

        if (double.IsFinite(bound) || rules.AwaitsRange)
        {
            return bound;
        }

        return rules.Range is { } range ? Math.Clamp(bound, range.Min, range.Max) : double.NaN;
    }
}
