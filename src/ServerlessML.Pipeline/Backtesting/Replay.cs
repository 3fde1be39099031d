using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Monitoring;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Runs.Orchestration;
using ServerlessML.Pipeline.Scoring;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Pipeline.Telemetry;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Backtesting;

internal sealed record ReplayedMessage(string Id, DateTimeOffset At, ReplayedRow Row);

/// <summary>
/// Sends messages through the scorer, the case store and the loop that a live model has. It plays the reviewers, who
/// give every open case its true label before the loop's next turn.
/// </summary>
/// <param name="first">The version that the replay starts with. Left frozen, it is also the baseline.</param>
/// <param name="total">How many messages all periods have together.</param>
internal sealed class Replay(
    LiveVersion first, IStore store, ICaseStore cases, ReplayClock clock, int total, Action<WorkProgress> progress)
{
    private const int MinMessagesPerTurn = 1_500;
    private const int MaxTurns = 200;

    private readonly ScoringModel _frozen = new(first.Name.ToString(), first.Number, first.Model);
    private readonly ModelRegistry _registry = new(store, clock);
    private readonly ReviewLoop _loop = new(store, cases, clock, NullLogger.Instance);
    private int _decisionsSeen = first.Catalog.History.Count;
    private int _replayed;

    public List<BacktestDecision> Decisions { get; } = [];

    public List<Notice> Warnings { get; } = [];

    private double ShareReplayed => (double)_replayed / total;

    /// <summary>The loop turns at the end of each period, and within a long one after this many messages.</summary>
    private int MessagesPerTurn => Math.Max(MinMessagesPerTurn, total / MaxTurns);

    public async Task<BacktestPeriod> RunAsync(
        string name, IReadOnlyList<ReplayedMessage> messages, CancellationToken cancellation)
    {
        var live = await LiveVersion.LoadAsync(_registry, first.Name, cancellation);
        var period = new BacktestPeriod(name, Tally.None, Tally.None, Audits: 0, live.Number, live.Model.Threshold);
        var step = new WorkProgress($"Replaying {name}", ShareReplayed);
        progress(step);
        foreach (var batch in messages.Chunk(MessagesPerTurn))
        {
            progress(step with { Share = ShareReplayed, Kind = ProgressKind.Tick });
            var recorded = await ScoreAsync(batch, cancellation);
            foreach (var (message, one) in batch.Zip(recorded))
            {
                var isPositive = first.IsPositive(message.Row.Label);
                period = period with
                {
                    Frozen = period.Frozen.Plus(Tally.Of(isPositive, _frozen.ScoreJson(message.Row.Data).Escalate)),
                    Loop = period.Loop.Plus(Tally.Of(isPositive, one.Summary.Escalate)),
                    Audits = period.Audits + (one.Summary.Audit ? 1 : 0),
                };
            }

            _replayed += batch.Length;
            await ReviewAsync(batch, recorded, cancellation);
            await TurnAsync(name, cancellation);
        }

        return period;
    }

    private async Task<List<Case>> ScoreAsync(ReplayedMessage[] batch, CancellationToken cancellation)
    {
        // A new scorer sees the loop's last decision at once, where a running one would within a second.
        var scorer = new MessageScorer(new LiveModels(store, clock, NullLogger.Instance));
        var opening = Encoding.UTF8.GetBytes($$"""{"model":"{{first.Name}}","data":""");
        var recorded = new List<Case>();
        foreach (var message in batch)
        {
            cancellation.ThrowIfCancellationRequested();
            clock.AdvanceTo(message.At);
            byte[] body = [.. opening, .. message.Row.Data, .. "}"u8];
            var scored = await scorer.ScoreAsync(body, message.Id, cancellation);
            recorded.Add(scored.Case?.Case ?? throw new IOException(Encoding.UTF8.GetString(scored.Result)));
        }

        await cases.RecordAsync(first.Name, recorded, cancellation);
        return recorded;
    }

    private async Task ReviewAsync(ReplayedMessage[] batch, List<Case> recorded, CancellationToken cancellation)
    {
        var now = clock.GetUtcNow();
        var outcomes = batch
            .Where((_, index) => recorded[index].State == CaseState.Open)
            .Select(message => new CaseOutcome(message.Id, new Outcome(message.Row.Label, now)));
        await cases.ApplyAsync(first.Name, [.. outcomes], earlyLifetime: TimeSpan.Zero, cancellation);
    }

    private async Task TurnAsync(string period, CancellationToken cancellation)
    {
        await _loop.RespondAsync(first.Name, RetrainAsync, cancellation);
        var history = (await _registry.GetAsync(first.Name, cancellation)).History;
        Decisions.AddRange(
            from entry in history.Skip(_decisionsSeen)
            select new BacktestDecision(period, entry.Action, entry.Version, entry.Reason));
        _decisionsSeen = history.Count;

        async Task RetrainAsync(RunRequest request)
        {
            progress(new($"Retraining after {period}", ShareReplayed));
            var run = await new InlineRunner(store, clock, NullLogger.Instance).RunAsync(request, cancellation);
            if (run is { Error: { } error })
            {
                Warnings.Add(RunWarnings.RetrainingFailed(error));
            }
        }
    }
}
