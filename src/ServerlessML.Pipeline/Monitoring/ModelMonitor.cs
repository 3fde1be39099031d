using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Monitoring;

namespace ServerlessML.Pipeline.Monitoring;

/// <summary>Measures a live model by its cases and their outcomes. It changes nothing.</summary>
internal sealed class ModelMonitor(IStore store, ICaseStore cases, TimeProvider time)
{
    private const int MinMessages = 100;
    private const int OutcomesInEstimate = 2_000;
    private const int MinOutcomesBesideImputed = 20;
    private const int MaxMisses = 10;
    private const int ClosedCasesSearched = 2_000;

    private readonly ModelRegistry _registry = new(store, time);

    public async Task<Health> CheckAsync(ModelName model, CancellationToken cancellation)
    {
        var live = await LiveVersion.LoadAsync(_registry, model, cancellation);
        return await CheckAsync(live, await new LiveTraffic(cases, live).ReadRecentAsync(cancellation), cancellation);
    }

    public async Task<Health> CheckAsync(LiveVersion live, RecentTraffic traffic, CancellationToken cancellation)
    {
        var newest = traffic.All.Cases.Take(Traffic.Window).ToList();
        var messages = await new LiveTraffic(cases, live).ReadNewestAsync(cancellation);
        var drift = await CompareWithTrainingAsync(live, messages, cancellation);
        var unfamiliar = UnfamiliarTexts.Count(live, messages);
        var health = EstimateFigures(live, traffic.Unseen) with
        {
            Columns = drift.Columns,
            Messages = newest.Count,
            Outcomes = newest.Count(summary => summary.Label is not null),
            Flagged = ShareFlagged(live, newest, messages),
            Unfamiliar = unfamiliar.Share,
            Misses = live.IsBinary ? await LatestMissesAsync(live, cancellation) : [],
        };
        List<Notice> alerts =
        [
            .. OutcomeChecks.Of(health, live),
            .. OutcomeChecks.OfUnscored(newest),
            .. unfamiliar.Alerts,
            .. drift.Alerts,
        ];
        health = health with { Alerts = alerts, Status = StatusOf(alerts, newest.Count) };
        return health with { Summary = HealthSummary.Of(health, live).Text };
    }

    public async Task<HealthHistory> ReadHistoryAsync(ModelName model, CancellationToken cancellation)
    {
        var live = await LiveVersion.LoadAsync(_registry, model, cancellation);
        var traffic = await Traffic.ReadRecentAsync(cases, live, cancellation);
        var versions = await VersionRecords.ReadAsync(store, live, traffic, cancellation);
        double? ThresholdOf(CaseSummary summary)
        {
            var move = live.Catalog.History
                .Where(entry => entry.Action != HistoryAction.HeldBack && entry.Version == summary.Version)
                .LastOrDefault(entry => entry.At <= summary.Scored);
            return move?.Threshold ?? versions.GetValueOrDefault(summary.Version)?.Assessment.Threshold?.Value;
        }

        return HealthHistory.Of(live, traffic, ThresholdOf);
    }

    private static HealthStatus StatusOf(List<Notice> alerts, int messages) => messages switch
    {
        _ when alerts.Count > 0 => HealthStatus.Alert,
        < MinMessages => HealthStatus.TooFew,
        _ => HealthStatus.Ok,
    };

    /// <param name="rescored">Fewer than the newest, but all with the live version's scores.</param>
    private static double? ShareFlagged(LiveVersion live, List<CaseSummary> newest, List<Case> rescored)
    {
        var areAllOwn = newest.TrueForAll(summary => summary.Version == live.Number);
        var summaries = areAllOwn ? newest : rescored.ConvertAll(one => one.Summary);
        return summaries.Count > 0 ? (double)summaries.Count(live.Flags) / summaries.Count : null;
    }

    private static Health EstimateFigures(LiveVersion live, Traffic traffic)
    {
        var health = new Health { Model = live.Name, Version = live.Number };
        if (live.IsBinary)
        {
            // Both describe today's threshold, whichever was in force when a case came.
            var threshold = live.Model.Threshold;
            var positives = RecentPositives.Window([.. traffic.Positives(), .. live.Record.Evidence ?? []], threshold);
            return health with
            {
                Threshold = threshold,
                RecallTarget = live.Recipe.Escalate.Recall,
                Recall = LiveEstimates.Recall(positives, threshold),
                Precision = EstimatePrecision(traffic, threshold),
            };
        }

        var sample = traffic.Where(summary => summary.IsScored).Outcomes
            .Where(outcome => outcome.MissWeight is not null)
            .Take(OutcomesInEstimate)
            .ToList();
        return live.Model.Task == TaskKind.Multiclass
            ? health with { Accuracy = LiveEstimates.Share(sample)?.Complement() }
            : health with { Error = LiveEstimates.Mean(sample) };
    }

    /// <summary>Null while it would rest on a few answers, and for the other cases on the model's own scores.</summary>
    private static Estimate? EstimatePrecision(Traffic traffic, double threshold)
    {
        var flagged = traffic.Outcomes.Where(outcome => outcome.Score >= threshold).ToList();
        var answered = flagged.Count(outcome => !outcome.IsImputed);
        var isGuess = answered < flagged.Count && answered < MinOutcomesBesideImputed;
        return isGuess ? null : LiveEstimates.Share(flagged.Take(OutcomesInEstimate));
    }

    private static async Task<TrafficReport> CompareWithTrainingAsync(
        LiveVersion live, List<Case> messages, CancellationToken cancellation)
    {
        if (await live.Stored.ReadTrafficAsync(cancellation) is not { } reference)
        {
            return TrafficReport.Empty;
        }

        var recent = messages.Select(one => new RecentRow(one.Data, one.Summary.IsScored ? one.Summary.Value : null));
        return TrafficCheck.Compare(reference, live.Model, live.Record.Assessment.Importances, recent);
    }

    private async Task<List<Miss>> LatestMissesAsync(LiveVersion live, CancellationToken cancellation) => await cases
        .ListAsync(live.Name, CaseList.Closed, after: null, cancellation)
        .Take(ClosedCasesSearched)
        .Select(listed => listed.Case)
        .Where(closed => !closed.Summary.Escalate && live.IsPositive(closed.Summary.Label))
        .Take(MaxMisses)
        .Select(miss => new Miss(miss.Id, miss.Summary.Scored, miss.Summary.Value, miss.Summary.Audit))
        .ToListAsync(cancellation);
}
