using System.Text.Json;
using Microsoft.Extensions.Logging;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Monitoring;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Outcomes;
using ServerlessML.Pipeline.Scoring;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Demo;

/// <summary>
/// Sends one model's generated traffic the way that <c>POST /api/score</c> goes, and the simulated team's outcomes the
/// way that <c>POST /api/outcomes</c> goes. Nothing is put on a queue, where nobody would take it off.
/// </summary>
internal sealed class DemoFeed(
    ModelName model,
    GeneratedTraffic traffic,
    SimulatedTeam team,
    IStore store,
    ICaseStore cases,
    TimeProvider time,
    ILogger logger)
{
    /// <summary>Bounds the store of a demo that is left running.</summary>
    public const int MaxMessages = 15_000;

    // The backlog gives the charts a past. Then traffic is brisk until the loop has had its say, and slow after that.
    private const int Backlog = 800;
    private const int BriskMessages = 6_000;
    private const int BriskBatch = 40;
    private const int SlowBatch = 2;
    private const int MessagesPerTurn = 200;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly MessageScorer _scorer = new(new LiveModels(store, time, logger));
    private readonly OutcomeIntake _intake = new(store, cases, time);
    private readonly ReviewLoop _loop = new(store, cases, time, logger);
    private int _sent;

    public Task SendBacklogAsync(CancellationToken cancellation) => SendAsync(Backlog, cancellation);

    /// <summary>Ends after <see cref="MaxMessages"/>.</summary>
    public async Task KeepSendingAsync(CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(Interval, time);
        while (_sent < MaxMessages && await timer.WaitForNextTickAsync(cancellation))
        {
            await SendAsync(_sent < BriskMessages ? BriskBatch : SlowBatch, cancellation);

            // On a busy machine serve's timer slows down, and the drift would outrun it. So the threshold is also
            // moved from here, while retraining is left to that timer.
            if (_sent % MessagesPerTurn == 0)
            {
                await _loop.TurnAsync(model, train: _ => Task.CompletedTask, cancellation);
            }
        }
    }

    private async Task SendAsync(int count, CancellationToken cancellation)
    {
        List<(Case Case, bool IsPositive)> batch = [];
        for (var index = 0; index < count; index++)
        {
            var message = traffic.Next();
            batch.Add((await ScoreAsync(message, cancellation), message.IsPositive));
        }

        // Outcomes may come before their cases. That keeps the team's cases from flashing up in the user's inbox.
        var open = batch.Where(one => one.Case.State == CaseState.Open).Select(one => (one.Case.Id, one.IsPositive));
        await _intake.ApplyAsync(await team.ReviewAsync(open, cancellation), cancellation);
        await cases.RecordAsync(model, batch.ConvertAll(one => one.Case), cancellation);
    }

    private async Task<Case> ScoreAsync(GeneratedMessage message, CancellationToken cancellation)
    {
        _sent++;
        var envelope = new { id = $"generated-{_sent}", model = model.ToString(), data = message.Data };
        var body = JsonSerializer.SerializeToUtf8Bytes(envelope);
        var scored = await _scorer.ScoreAsync(body, fallbackId: null, cancellation);
        return scored.Case?.Case ?? throw new InputException(CaseErrors.ReviewIsOff(model.ToString()));
    }
}
