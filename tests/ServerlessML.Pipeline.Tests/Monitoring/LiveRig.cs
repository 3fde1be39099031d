using System.Text;
using ServerlessML.Pipeline.Backtesting;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Monitoring;
using ServerlessML.Pipeline.Scoring;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Tests.Monitoring;

/// <summary>A live model with review, its traffic, and reviewers who answer every open case.</summary>
internal sealed class LiveRig : IDisposable
{
    private readonly Random _random = new(1);
    private readonly List<(string Id, bool IsFire)> _unanswered = [];
    private int _sent;

    public Rig Rig { get; } = new("calls");

    public static async Task<LiveRig> StartAsync(string review, string escalate = """{ "recall": 0.9 }""")
    {
        var live = new LiveRig();
        await live.Rig.DropAsync(StorePaths.RecipeFile, Calls.Recipe(review, escalate));
        await live.Rig.DropAsync("calls.csv", new Calls().Csv(3000, live._random));
        await live.Rig.RunAsync();
        return live;
    }

    /// <param name="answer">The outcome that an open case gets, given the true one; null for none.</param>
    /// <returns>What the model did with these calls, by their true labels.</returns>
    public async Task<Tally> SendAsync(Calls calls, int count, Func<bool, bool?>? answer = null)
    {
        Rig.Clock.Advance(LiveModels.RefreshInterval * 2);
        var tally = Tally.None;
        var cases = new List<Case>();
        var outcomes = new List<CaseOutcome>();
        foreach (var call in calls.Draw(count, _random))
        {
            var isFire = call.IsFire;
            var message = Encoding.UTF8.GetBytes(Tickets.Message($"call-{_sent++}", call.Data, "calls"));
            var one = (await Rig.Scorer.ScoreAsync(message, fallbackId: null, Rig.Token)).Case!.Case;
            cases.Add(one);
            tally = tally.Plus(Tally.Of(isFire, one.Summary.Escalate));
            if (one.State != CaseState.Open)
            {
                continue;
            }

            if ((answer is null ? isFire : answer(isFire)) is { } given)
            {
                outcomes.Add(OutcomeOf(one.Id, given));
            }
            else
            {
                _unanswered.Add((one.Id, isFire));
            }
        }

        await Rig.Cases.RecordAsync(Rig.Model, cases, Rig.Token);
        await Rig.Cases.ApplyAsync(Rig.Model, outcomes, TimeSpan.Zero, Rig.Token);
        return tally;
    }

    /// <summary>Gives each open case the outcome that <see cref="SendAsync"/> was told to hold back.</summary>
    public async Task AnswerLateAsync()
    {
        var outcomes = _unanswered.ConvertAll(one => OutcomeOf(one.Id, one.IsFire));
        await Rig.Cases.ApplyAsync(Rig.Model, outcomes, TimeSpan.Zero, Rig.Token);
        _unanswered.Clear();
    }

    public bool Slips(double chance) => _random.NextDouble() < chance;

    public Task<Health> CheckAsync() =>
        new ModelMonitor(Rig.Store, Rig.Cases, Rig.Clock).CheckAsync(Rig.Model, Rig.Token);

    public Task<Health> TurnAsync() => new ReviewLoop(Rig.Store, Rig.Cases, Rig.Clock, Rig.Logger)
        .TurnAsync(Rig.Model, request => Rig.RunAsync(request), Rig.Token);

    public void Dispose() => Rig.Dispose();

    private CaseOutcome OutcomeOf(string id, bool isFire) =>
        new(id, new Outcome(EmergencyCall.LabelOf(isFire), Rig.Clock.GetUtcNow()));
}
