using Microsoft.Extensions.Logging.Abstractions;
using ServerlessML.Pipeline.Cases.Sqlite;
using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Monitoring;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Runs.Orchestration;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Pipeline.Telemetry;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Pipeline.Backtesting;

/// <summary>
/// Trains on the rows before a time, and replays the rest through the loop. All of it happens in a temporary store.
/// </summary>
/// <param name="recipe">It has a <c>review</c>, without which there would be no loop.</param>
internal sealed class Backtest(Recipe recipe, Action<WorkProgress> progress)
{
    private const int MinPeriods = 12;
    private const int PeriodsOfNumbers = 24;

    private static readonly ModelName Name = ModelName.Parse("backtest");

    // Rows whose time is a number are replayed as if they came a minute apart, from an arbitrary day.
    private static readonly DateTimeOffset NumbersStart = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly List<Notice> _warnings = [];

    /// <param name="timeColumn">Null to find it.</param>
    /// <param name="unit">Null to choose it by the span of the rows.</param>
    public async Task<BacktestResult> RunAsync(
        IReadOnlyList<string> paths,
        string from,
        string? timeColumn,
        CalendarUnit? unit,
        CancellationToken cancellation)
    {
        progress(new("Reading the rows' times"));
        var files = await Task
            .Run(() => DatedFiles.OpenAsync(paths, recipe, timeColumn, _warnings, cancellation), cancellation)
            .WaitAsync(cancellation);
        var folder = Directory.CreateTempSubdirectory("serverlessml-");
        try
        {
            return await RunAsync(files, files.ParseTime(from), unit, folder.FullName, cancellation);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    // A pass over the files cannot be cancelled, so a stop does not wait for it.
    private static Task<T> InBackgroundAsync<T>(Func<T> pass, CancellationToken cancellation) =>
        Task.Run(pass, cancellation).WaitAsync(cancellation);

    private static DateTimeOffset ToDate(double time) => new(Cell.Of(time).Time.Ticks, TimeSpan.Zero);

    private static List<Period> PeriodsOf(double[] times, bool isDate, CalendarUnit? unit) => isDate
        ? Periods.ByCalendar(times, unit ?? LongestUnitWithEnoughPeriods(times))
        : Periods.Equally(times, PeriodsOfNumbers, isDate);

    private static CalendarUnit LongestUnitWithEnoughPeriods(double[] times)
    {
        CalendarUnit[] units = [CalendarUnit.Month, CalendarUnit.Week];
        return units.FirstOrDefault(unit => Periods.ByCalendar(times, unit).Count >= MinPeriods, CalendarUnit.Day);
    }

    private async Task<BacktestResult> RunAsync(
        DatedFiles files, double from, CalendarUnit? unit, string folder, CancellationToken cancellation)
    {
        var start = Timeline.Format(from, files.IsDate);
        var earlierFolder = Path.Combine(folder, "earlier");
        var earlier = await InBackgroundAsync(() => files.WriteEarlier(from, earlierFolder), cancellation);
        if (earlier.Count == 0)
        {
            throw new InputException(BacktestErrors.NothingBefore(files.TimeColumn, start));
        }

        var clock = new ReplayClock(files.IsDate ? ToDate(from) : NumbersStart);
        var storeFolder = Path.Combine(folder, "store");
        var store = new FolderStore(storeFolder, clock);
        using var cases = new SqliteCaseStore(storeFolder, clock);
        var first = await TrainAsync(store, clock, earlier, cancellation);
        if (recipe.Escalate.Recall is null)
        {
            _warnings.Add(BacktestNotices.NoRecallTarget);
        }

        progress(new("Reading the later rows"));
        var rows = await InBackgroundAsync(() => ReadLater(files, from, first), cancellation);
        if (rows.Count == 0)
        {
            throw new InputException(BacktestErrors.NothingAfter(files.TimeColumn, start));
        }

        DateTimeOffset TimeOf(int row) => files.IsDate ? ToDate(rows[row].Time) : NumbersStart.AddMinutes(row);
        var replay = new Replay(first, store, cases, clock, rows.Count, progress);
        var periods = new List<BacktestPeriod>();
        foreach (var period in PeriodsOf([.. rows.Select(row => row.Time)], files.IsDate, unit))
        {
            var messages = period.Rows.Select(row => new ReplayedMessage($"row-{row}", TimeOf(row), rows[row]));
            periods.Add(await replay.RunAsync(period.Name, [.. messages], cancellation));
        }

        return new BacktestResult(
            files.TimeColumn,
            start,
            first.Record.Assessment.Rows.Read,
            recipe.Escalate.Recall,
            recipe.Review!.Audit,
            periods,
            replay.Decisions,
            [.. _warnings, .. replay.Warnings]);
    }

    private async Task<LiveVersion> TrainAsync(
        IStore store, TimeProvider clock, List<string> paths, CancellationToken cancellation)
    {
        var trainer = new UploadTrainer(store, clock, NullLogger.Instance, progress);
        var run = await trainer.TrainAsync(Name, Upload.NameAll(paths), recipe, cancellation);
        if (run.Version is null)
        {
            throw new InputException(BacktestErrors.TrainingFailed(run.Error));
        }

        _warnings.AddRange(run.WarningDetails ?? []);
        var first = await LiveVersion.LoadAsync(new ModelRegistry(store, clock), Name, cancellation);
        return first.IsBinary ? first : throw new InputException(BacktestErrors.NeedsTwoClasses);
    }

    /// <summary>The rows to replay, each labelled with the name of its class. One of no class is left out.</summary>
    private List<ReplayedRow> ReadLater(DatedFiles files, double from, LiveVersion first)
    {
        string?[] roles = [recipe.Id, recipe.Group, recipe.Time];
        ColumnSpec[] fields = [.. first.Model.Inputs, .. roles.OfType<string>().Select(name => recipe.SpecOf(name))];
        var matcher = new ClassMatcher(first.Record.Assessment, recipe.Target);
        var all = files.ReadLater(from, recipe.TargetColumn(), fields);
        var labelled = (
            from row in all
            let label = matcher.Match(row.Label).Class
            where label is not null
            select row with { Label = first.Model.Classes[label!.Value] }).ToList();
        if (labelled.Count < all.Count)
        {
            _warnings.Add(BacktestNotices.Unlabelled(all.Count - labelled.Count));
        }

        return labelled;
    }
}
