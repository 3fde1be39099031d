using System.Text;
using ServerlessML.Pipeline.Backtesting;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Pipeline.Tests.Backtesting;

public class BacktestWarningTests
{
    [Theory]
    [InlineData("{}", true)]
    [InlineData("""{ "recall": 0.9 }""", false)]
    public async Task Without_a_recall_target_it_says_why_the_threshold_stays(string escalate, bool warns)
    {
        using var folder = new TemporaryFolder();
        var rows = new Calls().Draw(400, new Random(1)).Select((call, index) => $"{index},{call.Row}\n");
        var path = folder.Write("calls.csv", $"number,{EmergencyCall.Header}\n{string.Concat(rows)}");
        var recipe = RecipeReader.Parse(Encoding.UTF8.GetBytes(Calls.Recipe("{}", escalate)), "recipe");

        var result = await new Backtest(recipe, progress: _ => { })
            .RunAsync([path], from: "370", timeColumn: "number", unit: null, Rig.Token);

        Assert.Equal(warns, result.WarningDetails.Any(warning => warning.Code == "backtestWithoutRecallTarget"));
    }
}
