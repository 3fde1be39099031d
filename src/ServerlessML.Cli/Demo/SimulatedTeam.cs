using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Outcomes;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Cli.Demo;

/// <summary>Stands in for reviewers. It answers at once and truly, and leaves a few cases for the user.</summary>
/// <param name="classes">The model's: the negative one, and then the positive one.</param>
internal sealed class SimulatedTeam(ModelName model, IReadOnlyList<string> classes, ICaseStore cases)
{
    // The user's inbox is filled to the least at once, and then grows by one every few rounds, up to the most.
    private const int MinOpenCases = 12;
    private const int MaxOpenCases = 30;
    private const int RoundsPerExtraCase = 6;

    private static readonly string[] Names = ["Ana (simulated)", "Ben (simulated)", "Chidi (simulated)"];

    private int _rounds;

    /// <param name="open">The cases that have just been opened.</param>
    public async Task<List<OutcomeRequest>> ReviewAsync(
        IEnumerable<(string Id, bool IsPositive)> open, CancellationToken cancellation)
    {
        OutcomeRequest Answer((string Id, bool IsPositive) one, int turn) =>
            new(one.Id, model.ToString(), classes[one.IsPositive ? 1 : 0], By: Names[turn % Names.Length]);

        return [.. open.SkipLast(await CountToLeaveAsync(cancellation)).Select(Answer)];
    }

    /// <summary>Enough to keep the user busy, and now and then one more, so that new cases are seen to come.</summary>
    private async Task<int> CountToLeaveAsync(CancellationToken cancellation)
    {
        var waiting = await cases.ListAsync(model, CaseList.Open, after: null, cancellation).CountAsync(cancellation);
        _rounds++;
        var isTimeForAnother = waiting < MaxOpenCases && _rounds % RoundsPerExtraCase == 0;
        return Math.Max(MinOpenCases - waiting, isTimeForAnother ? 1 : 0);
    }
}
