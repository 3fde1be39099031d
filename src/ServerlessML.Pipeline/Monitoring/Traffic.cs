using ServerlessML.Pipeline.Cases;
using ServerlessML.Training.Monitoring;

namespace ServerlessML.Pipeline.Monitoring;

/// <summary>Some of a model's cases, the newest first, with weights that let the outcomes stand for all.</summary>
internal sealed class Traffic
{
    /// <summary>The share flagged is measured on this many of the newest cases.</summary>
    public const int Window = 10_000;

    // No estimate looks further back than this many outcomes of positives, or for other tasks this many outcomes.
    private const int EnoughOutcomes = 4_000;

    private readonly LiveVersion _live;
    private readonly Lazy<List<WeightedOutcome>> _outcomes;

    public Traffic(LiveVersion live, IEnumerable<CaseSummary> newestFirst)
    {
        _live = live;
        Cases = [.. newestFirst];
        _outcomes = new(() => OutcomeWeights.Of([.. Cases.Select(live.Observe)], live.Model.Task));
    }

    public IReadOnlyList<CaseSummary> Cases { get; }

    public IReadOnlyList<WeightedOutcome> Outcomes => _outcomes.Value;

    /// <summary>Reads as far back as the estimates need.</summary>
    public static async Task<Traffic> ReadRecentAsync(
        ICaseStore cases, LiveVersion live, CancellationToken cancellation)
    {
        var outcomes = 0;
        var summaries = new List<CaseSummary>();
        await foreach (var summary in ReadSummariesAsync(cases, live, cancellation))
        {
            summaries.Add(summary);
            if (live.IsBinary ? live.IsPositive(summary.Label) : summary.Label is not null)
            {
                outcomes++;
            }

            var hasEnough = summaries.Count >= Window && outcomes >= EnoughOutcomes;
            if (hasEnough || (summaries.Count == Window && !await HasOutcomesAsync()))
            {
                break;
            }
        }

        return new Traffic(live, summaries);

        // Counting reads every labelled case's key in Table Storage, so it is the last resort.
        async Task<bool> HasOutcomesAsync() =>
            summaries.Exists(summary => summary.Label is not null)
            || await cases.CountLabelledSinceAsync(live.Name, DateTimeOffset.MinValue, cancellation) > 0;
    }

    public static async Task<Traffic> ReadAllAsync(
        ICaseStore cases, LiveVersion live, CancellationToken cancellation) =>
        new(live, await ReadSummariesAsync(cases, live, cancellation).ToListAsync(cancellation));

    public Traffic Where(Func<CaseSummary, bool> keep) => new(_live, Cases.Where(keep));

    /// <summary>The positives that are part of a sample, the newest first.</summary>
    public IEnumerable<SampledPositive> Positives(Func<CaseSummary, bool>? keep = null) =>
        from outcome in Outcomes
        where outcome is { Label: 1, MissWeight: not null } && keep?.Invoke(Cases[outcome.Index]) != false
        select new SampledPositive(outcome.Score, outcome.Weight, outcome.MissWeight!.Value, outcome.IsImputed);

    // Further back, only labelled cases are left, and nothing says how many others they stood among.
    private static IAsyncEnumerable<CaseSummary> ReadSummariesAsync(
        ICaseStore cases, LiveVersion live, CancellationToken cancellation) =>
        cases.ReadSummariesAsync(live.Name, cancellation).Take(ICaseStore.SummariesKept);
}
