using ServerlessML.Pipeline.Cases;
using ServerlessML.Training.Monitoring;

namespace ServerlessML.Pipeline.Monitoring;

/// <summary>A model's recent cases.</summary>
/// <param name="All">As they were answered, by whichever version was live.</param>
/// <param name="Unseen">Those that the live version has not learned from. Any with an outcome has its score.</param>
internal sealed record RecentTraffic(Traffic All, Traffic Unseen);

/// <summary>
/// Reads the cases that the live version can be judged by: its own, and some that earlier versions answered. Scores of
/// different versions are not on one scale, so it scores those again. A retrained version thus has evidence from its
/// start, and outcomes that come after it went live still count.
/// </summary>
internal sealed class LiveTraffic(ICaseStore cases, LiveVersion live)
{
    // A few seconds of the sentence encoder, and enough to tell drift.
    private const int MaxSlowRescores = 300;

    private readonly Rescorer _rescorer = new(live);

    public async Task<RecentTraffic> ReadRecentAsync(CancellationToken cancellation)
    {
        var all = await Traffic.ReadRecentAsync(cases, live, cancellation);
        return new RecentTraffic(all, await SelectUnseenAsync(all, cancellation));
    }

    /// <summary>Takes over cases that were read while another version or threshold was live.</summary>
    public async Task<RecentTraffic> ReassessAsync(RecentTraffic earlier, CancellationToken cancellation)
    {
        var all = new Traffic(live, earlier.All.Cases);
        return new RecentTraffic(all, await SelectUnseenAsync(all, cancellation));
    }

    /// <summary>The newest messages, up to as many as a check for drift reads.</summary>
    public async Task<List<Case>> ReadNewestAsync(CancellationToken cancellation) => await cases
        .ListAsync(live.Name, CaseList.All, after: null, cancellation)
        .Take(TrafficCheck.MaxRows)
        .Select(listed => listed.Case)
        .Where((one, index) => IsOwn(one.Summary) || MayRescore(index))
        .Select(one => one with { Summary = Rescore(one) })
        .ToListAsync(cancellation);

    private async Task<Traffic> SelectUnseenAsync(Traffic all, CancellationToken cancellation)
    {
        var unseen = all.Where(summary => IsOwn(summary) || summary.Scored > live.Record.NewestCase);
        var late = unseen.Cases.Where(summary => !IsOwn(summary) && summary.Label is not null).ToHashSet();
        if (late.Count == 0)
        {
            return unseen;
        }

        var firstLabelled = late.Min(summary => summary.Labelled);
        var rescored = await cases
            .ListAsync(live.Name, CaseList.Closed, after: null, cancellation)
            .Select(listed => listed.Case)
            .TakeWhile(closed => closed.Summary.Labelled >= firstLabelled)
            .Where(closed => late.Contains(closed.Summary))
            .ToLookupAsync(closed => closed.Summary, Rescore, cancellationToken: cancellation);

        // A summary has no id. Cases that share one may differ in their data, so each new score is used once.
        var unused = rescored.ToDictionary(scores => scores.Key, scores => new Queue<CaseSummary>(scores));
        CaseSummary WithLiveScore(CaseSummary summary) =>
            unused.TryGetValue(summary, out var scores) && scores.TryDequeue(out var next) ? next : summary;

        return new Traffic(live, unseen.Cases.Select(WithLiveScore));
    }

    private bool IsOwn(CaseSummary summary) => summary.Version == live.Number;

    private bool MayRescore(int newerCases) =>
        live.Record.NewestCase is not null && (!_rescorer.IsSlow || newerCases < MaxSlowRescores);

    private CaseSummary Rescore(Case one) =>
        IsOwn(one.Summary) || !one.Summary.IsScored ? one.Summary : _rescorer.Rescore(one);
}
