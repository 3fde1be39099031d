using ServerlessML.Pipeline.Cases;
using ServerlessML.Training.Monitoring;

namespace ServerlessML.Pipeline.Monitoring;

/// <summary>
/// The cases that can speak for the live version: its own, and some that earlier versions answered. Scores of different
/// versions are not on one scale, so it scores those again. A retrained version thus does not start blind, and outcomes
/// that come after it went live still count.
/// </summary>
internal sealed class LiveTraffic(ICaseStore cases, LiveVersion live)
{
    private readonly ScoringModel _scorer = new(live.Name.ToString(), live.Number, live.Model);

    /// <summary>The newest messages, up to as many as a check for drift reads.</summary>
    public async Task<List<Case>> ReadNewestAsync(CancellationToken cancellation) => await cases
        .ListAsync(live.Name, CaseList.All, after: null, cancellation)
        .Take(TrafficCheck.MaxRows)
        .Select(listed => listed.Case)
        .Where(one => IsOwn(one.Summary) || live.Record.NewestCase is not null)
        .Select(one => one with { Summary = Rescore(one) })
        .ToListAsync(cancellation);

    /// <summary>The part of the traffic that the version has not learned from.</summary>
    public async Task<Traffic> SelectUnseenAsync(Traffic all, CancellationToken cancellation)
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
            .Where(closed => late.Remove(closed.Summary))
            .ToDictionaryAsync(closed => closed.Summary, Rescore, cancellationToken: cancellation);
        return new Traffic(live, unseen.Cases.Select(summary => rescored.GetValueOrDefault(summary, summary)));
    }

    private bool IsOwn(CaseSummary summary) => summary.Version == live.Number;

    /// <summary>Whether it was escalated or audited stays as it was, since that decided who saw it.</summary>
    private CaseSummary Rescore(Case one)
    {
        if (IsOwn(one.Summary) || !one.Summary.IsScored)
        {
            return one.Summary;
        }

        var result = _scorer.ScoreJson(one.Data.Span);
        return one.Summary with
        {
            IsScored = result.Error is null,
            Value = result.Probability ?? result.Value ?? 0,
            PredictedClass = result.Prediction,
        };
    }
}
