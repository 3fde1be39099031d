using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Monitoring;

/// <summary>How the scores of recent rows differ from the reference's.</summary>
internal sealed class ScoreShifts
{
    private readonly TrafficReference _reference;
    private readonly Model _model;
    private readonly double[] _scores;
    private readonly double[] _timeless;

    /// <param name="rows">The newest first.</param>
    public ScoreShifts(TrafficReference reference, Model model, TrafficRow[] rows)
    {
        var scored = Array.FindAll(rows, row => row.Score is { } score && double.IsFinite(score));
        _reference = reference;
        _model = model;
        _scores = Array.ConvertAll(scored, row => row.Score!.Value);
        _timeless = reference.Columns.Any(column => column.Times is not null)
            ? TimelessScores.Of(model, reference.Columns, scored.Select(row => row.Cells))
            : _scores;
    }

    public int Count => _scores.Length;

    /// <summary>Null unless the newest rows' scores have clearly moved.</summary>
    public Notice? FindDrift(int rows, AlertCriteria criteria)
    {
        IEnumerable<ShareShift> Shifts(double[] scores) =>
            ShareShift.OfNumbers(_reference.Scores, scores, _reference.ServedScores);
        return FindClear(Shifts, rows, criteria) is { } shift
            ? TrafficAlerts.ScoresMoved(_model.Task, shift.Cut, new ShareChange(shift.Then, shift.Now, rows))
            : null;
    }

    /// <summary>Null unless the model's threshold flags clearly more or fewer of the newest rows.</summary>
    public Notice? FindFlaggedShare(int rows, AlertCriteria criteria)
    {
        IEnumerable<ShareShift> Shifts(double[] scores) =>
            [ShareShift.AtLeast(_model.Threshold, _reference.Scores, scores, _reference.ServedScores)];
        return _model.Task == TaskKind.Binary && FindClear(Shifts, rows, criteria) is { } shift
            ? TrafficAlerts.FlaggedShare(_model.Threshold, new ShareChange(shift.Then, shift.Now, rows))
            : null;
    }

    /// <summary>A shift in the scores, unless the rows' times explain it: see <see cref="TimelessScores"/>.</summary>
    private ShareShift? FindClear(Func<double[], IEnumerable<ShareShift>> shiftsOf, int rows, AlertCriteria criteria)
    {
        ShareShift? ClearIn(double[] scores) => shiftsOf(scores[..rows]).FirstOrDefault(one => one.Meets(criteria));
        return ClearIn(_timeless) is null ? null : ClearIn(_scores);
    }
}
