using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Monitoring;

/// <summary>
/// How one column of some recent rows differs from its reference. A shift that does not apply is null.
/// </summary>
internal sealed class ColumnShifts
{
    private readonly ColumnSpec _spec;
    private readonly ColumnReference _usual;
    private readonly ShareShift _unreadable;
    private readonly List<ShareShift> _distribution = [];
    private readonly double[] _numbers = [];
    private readonly int _rows;

    /// <param name="rows">Not empty.</param>
    public ColumnShifts(TrafficReference reference, ColumnReference usual, Model model, TrafficRow[] rows)
    {
        var input = usual.Input;
        _spec = model.Inputs[input];
        _usual = usual;
        _rows = rows.Length;

        var unreadable = rows.Indicate(row => row.Sources[input].IsUnreadable);
        var missing = rows.Indicate(row => row.Cells[input].IsMissing && !row.Sources[input].IsUnreadable);
        var dropped = reference.DropsIncomplete ? reference.RejectedShare : 0;
        _unreadable = new ShareShift(usual.Missing with { Value = 0 }, unreadable, reference.RejectedShare);
        Missing = new ShareShift(usual.Missing, missing, Math.Min(1, usual.Missing.Value + dropped));

        Cell[] cells = [.. rows.Select(row => row.Cells[input]).Where(cell => !cell.IsMissing)];
        if (cells is [])
        {
            return;
        }

        if (usual.Unseen is { } unseen)
        {
            var rowShares = usual.Vocabulary is { } words
                ? Array.ConvertAll(cells, text => TextMeasures.UnknownShare(text, words))
                : cells.Indicate(category => model.IsUnseen(input, category));
            Unseen = new ShareShift(unseen, rowShares, alsoUsual: 0);
        }

        if (usual.Categories is { } categories)
        {
            _distribution.AddRange(ShareShift.OfCategories(categories, cells));
        }

        if (usual.Quantiles is { } quantiles)
        {
            _numbers = Array.ConvertAll(cells, cell => IsText ? TextMeasures.Length(cell) : cell.Number);
            _distribution.AddRange(ShareShift.OfNumbers(quantiles, _numbers));
            OutOfRange = usual.Range is { } range ? Beyond(range, quantiles.Size) : null;
        }
    }

    public ShareShift Missing { get; }

    public ShareShift? Unseen { get; }

    public ShareShift? OutOfRange { get; }

    /// <summary>The largest difference in any share, from 0 to 1.</summary>
    public double Size =>
        _distribution.Concat([_unreadable, Missing, Unseen, OutOfRange]).Max(shift => shift?.Gap ?? 0);

    private bool IsText => _spec.Kind == ColumnKind.Text;

    /// <summary>The shifts that meet the criteria, each with its alert.</summary>
    public IEnumerable<(DriftKind Kind, double Effect, Notice Alert)> Findings(AlertCriteria criteria)
    {
        (DriftKind Kind, ShareShift? Shift)[] shifts =
        [
            (DriftKind.Unreadable, _unreadable), (DriftKind.Missing, Missing), (DriftKind.Unseen, Unseen),
            (DriftKind.OutOfRange, OutOfRange), .. _distribution.Select(shift => (DriftKind.Distribution, shift)),
        ];
        return
            from found in shifts
            where found.Shift?.Meets(criteria) == true
            select (found.Kind, found.Shift.Effect, AlertOf(found.Kind, found.Shift));
    }

    /// <summary>Even without drift, a new case lies beyond the range of n others with a chance of 2 in n + 1.</summary>
    private ShareShift Beyond(NumberRange range, SampleSize size) => new(
        new UsualShare(0, size),
        _numbers.Indicate(number => number < range.Min || number > range.Max),
        alsoUsual: Math.Min(1, 2 / (size.Cases + 1)));

    private Notice AlertOf(DriftKind kind, ShareShift shift)
    {
        var change = new ShareChange(shift.Then, shift.Now, _rows);
        return kind switch
        {
            DriftKind.Unreadable => TrafficAlerts.Unreadable(_spec.Name, _spec.Kind, change),
            DriftKind.Missing => TrafficAlerts.Missing(_spec.Name, change),
            DriftKind.Unseen when IsText => TrafficAlerts.UnknownWords(_spec.Name, change),
            DriftKind.Unseen => TrafficAlerts.UnseenCategories(_spec.Name, change),
            DriftKind.OutOfRange => TrafficAlerts.OutOfRange(_spec.Name, _usual.Range!.Min, _usual.Range.Max, change),
            _ when _usual.Quantiles is null => TrafficAlerts.CategoriesMoved(_spec.Name, change),
            _ => TrafficAlerts.NumbersMoved(_spec.Name, isLength: IsText, shift.Cut, change),
        };
    }
}
