using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Rows;
using ServerlessML.Training.Evaluation;

namespace ServerlessML.Training.Monitoring;

/// <summary>
/// Compares recent messages with a model's reference, which needs no labels. An alert takes both a change large enough
/// to matter and more evidence than chance gives, so that neither many rows nor few raise one by themselves.
/// </summary>
internal static class TrafficCheck
{
    public const int MinRows = 100;
    public const int MaxRows = 2_000;

    // Cohen's h of 0.4 takes a share from 50% to 70%, or from 1% to 9%. In the share flagged, a team feels half that.
    private const double MinEffect = 0.4;
    private const double MinEffectOnFlagged = 0.2;
    private const double MinGap = 0.05;

    // A column with less than this fraction of the greatest importance raises no alert.
    private const double MinRelativeImportance = 0.05;

    // An alert needs this likelihood ratio. For a column it is multiplied by the number of columns that are watched.
    private const double OddsAgainstChance = 2_000;

    // A sudden change is lost in a long window, and a slight one in a short window.
    private static readonly int[] Windows = [200, 500, MaxRows];

    /// <param name="model">With the threshold that is in use now.</param>
    /// <param name="newestFirst">Those beyond <see cref="MaxRows"/> are not looked at.</param>
    public static TrafficReport Compare(
        TrafficReference reference,
        Model model,
        IReadOnlyList<Importance> importances,
        IEnumerable<RecentRow> newestFirst)
    {
        var rows = Read(model, newestFirst.Take(MaxRows));
        if (rows is [])
        {
            return TrafficReport.Empty;
        }

        var alerts = new List<Notice?>();
        var table = new List<ColumnTraffic>();
        var columns =
            from importance in importances
            join usual in reference.Columns on importance.Column equals model.Inputs[usual.Input].Name
            orderby importance.Share descending
            select (importance, usual);
        foreach (var (importance, usual) in columns)
        {
            ColumnShifts ShiftsIn(int window) => new(reference, usual, model, rows[..window]);
            var criteria = CriteriaFor(importance, importances);
            var windows = WindowsOf(rows.Length).Select(ShiftsIn);
            var alert = criteria is null ? null : MostSpecificAlert(windows, criteria);
            alerts.Add(alert);
            table.Add(Summarize(importance, ShiftsIn(rows.Length), hasAlert: alert is not null));
        }

        alerts.AddRange(CompareScores(new ScoreShifts(reference, model, rows)));
        return new TrafficReport(rows.Length, [.. alerts.OfType<Notice>()], table);
    }

    private static TrafficRow[] Read(Model model, IEnumerable<RecentRow> recent)
    {
        var reader = new JsonRowReader(model.Inputs);
        var rows = new List<TrafficRow>();
        foreach (var (data, score) in recent)
        {
            try
            {
                var (cells, sources) = reader.Read(data.Span);
                rows.Add(new TrafficRow(cells, sources, score));
            }
            catch (Exception error) when (error is InputException or JsonException)
            {
                // Such a message was not scored, and has gone to a person already.
            }
        }

        return [.. rows];
    }

    private static IEnumerable<int> WindowsOf(int rows) =>
        Windows.Select(window => Math.Min(window, rows)).Where(window => window >= MinRows).Distinct();

    /// <summary>The less the model uses a column, the more it must change. Null for one that hardly counts.</summary>
    private static AlertCriteria? CriteriaFor(Importance column, IReadOnlyList<Importance> all)
    {
        var greatest = all.Max(importance => importance.Share);
        var relative = Metrics.Ratio(column.Share, greatest);
        var watched = all.Count(importance => importance.Share >= MinRelativeImportance * greatest);
        return relative >= MinRelativeImportance
            ? new AlertCriteria(MinEffect / Math.Sqrt(relative), MinGap, Math.Log(OddsAgainstChance * watched))
            : null;
    }

    /// <summary>
    /// One fault shows as several kinds of drift. Only the most specific kind is reported, from the window in which
    /// its effect is largest.
    /// </summary>
    private static Notice? MostSpecificAlert(IEnumerable<ColumnShifts> windows, AlertCriteria criteria) => windows
        .SelectMany(shifts => shifts.Findings(criteria))
        .OrderBy(finding => finding.Kind)
        .ThenByDescending(finding => finding.Effect)
        .Select(finding => finding.Alert)
        .FirstOrDefault();

    private static Notice?[] CompareScores(ScoreShifts scores)
    {
        var evidence = Math.Log(OddsAgainstChance);
        Notice? InAnyWindow(Func<int, AlertCriteria, Notice?> find, AlertCriteria criteria) =>
            WindowsOf(scores.Count).Select(window => find(window, criteria)).OfType<Notice>().FirstOrDefault();
        return
        [
            InAnyWindow(scores.FindDrift, new AlertCriteria(MinEffect, MinGap, evidence)),
            InAnyWindow(scores.FindFlaggedShare, new AlertCriteria(MinEffectOnFlagged, Gap: 0, evidence)),
        ];
    }

    private static ColumnTraffic Summarize(Importance importance, ColumnShifts shifts, bool hasAlert) => new(
        importance.Column,
        importance.Share,
        shifts.Size,
        hasAlert,
        SharesOf(shifts.Missing),
        SharesOf(shifts.Unseen),
        SharesOf(shifts.OutOfRange));

    [return: NotNullIfNotNull(nameof(shift))]
    private static ThenAndNow? SharesOf(ShareShift? shift) => shift is null ? null : new(shift.Then, shift.Now);
}
