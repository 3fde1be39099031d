using ServerlessML.Pipeline.Cases;

namespace ServerlessML.Pipeline.Tests.Monitoring;

public class ModelMonitorTests
{
    [Fact]
    public async Task Answers_to_the_top_two_of_a_full_inbox_give_no_precision_yet()
    {
        using var live = await LiveRig.StartAsync("{}");
        var rig = live.Rig;
        var sent = await live.SendAsync(new Calls(), 300, answer: _ => null);
        var yes = new Outcome(EmergencyCall.LabelOf(true), rig.Clock.GetUtcNow());
        var topTwo = (await rig.CasesAsync(CaseList.Open)).Take(2).Select(one => new CaseOutcome(one.Id, yes));
        await rig.Cases.ApplyAsync(rig.Model, [.. topTwo], TimeSpan.Zero, Rig.Token);

        var early = await live.CheckAsync();
        await live.AnswerLateAsync();
        var later = await live.CheckAsync();

        Assert.Null(early.Precision);
        Assert.Equal(sent.Precision!.Value, later.Precision!.Value, tolerance: 1e-9);
    }
}
