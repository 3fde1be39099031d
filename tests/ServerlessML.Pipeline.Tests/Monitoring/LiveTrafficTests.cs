using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Monitoring;

namespace ServerlessML.Pipeline.Tests.Monitoring;

public class LiveTrafficTests
{
    [Fact]
    public async Task Late_cases_with_equal_summaries_each_get_their_own_score()
    {
        using var rig = new Rig();
        await rig.AddVersionWithReviewAsync();
        string[] messages = [Tickets.Message("a", Tickets.CalmData), Tickets.Message("b", Tickets.UrgentData)];
        await rig.Dispatcher.DispatchAsync([.. messages.Select(Rig.Queued)], Rig.Token);
        var own = await rig.CasesAsync();
        var first = await LiveVersion.LoadAsync(rig.Registry, rig.Model, Rig.Token);
        var retrained = first with { Record = first.Record with { NewestCase = DateTimeOffset.MinValue } };
        var shared = own[0].Summary with { Version = 0, Label = first.Model.Classes[1], Labelled = rig.Clock.Start };
        List<Case> late = [.. own.Select(one => one with { Id = $"late-{one.Id}", Summary = shared })];
        await rig.Cases.RecordAsync(rig.Model, late, Rig.Token);

        var traffic = await new LiveTraffic(rig.Cases, retrained).ReadRecentAsync(Rig.Token);

        var rescored = traffic.Unseen.Cases.Where(summary => summary.Version == 0);
        Assert.NotEqual(own[0].Summary.Value, own[1].Summary.Value);
        Assert.Equal(own.Select(one => one.Summary.Value).Order(), rescored.Select(summary => summary.Value).Order());
    }
}
