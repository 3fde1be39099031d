using System.Text;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Training.Monitoring;

namespace ServerlessML.Cli.Tests.Commands;

public sealed class StoredReferenceTests : IDisposable
{
    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public async Task A_new_version_stores_a_reference_that_traffic_can_be_checked_against()
    {
        var cancellation = TestContext.Current.CancellationToken;
        (await _tool.TrainTicketsAsync()).Succeeded();
        var registry = new ModelRegistry(new FolderStore(_tool.Store, TimeProvider.System), TimeProvider.System);
        var version = await registry.GetVersionAsync(ModelName.Parse("tickets"), version: null, cancellation);
        var withoutHours = new RecentRow(Encoding.UTF8.GetBytes("""{"queue": "0945"}"""), Score: null);

        var report = TrafficCheck.Compare(
            (await version.ReadTrafficAsync(cancellation))!,
            await version.LoadModelAsync(cancellation),
            (await version.ReadRecordAsync(cancellation)).Assessment.Importances,
            Enumerable.Repeat(withoutHours, 200));

        Assert.StartsWith(
            "'Hours Waited' is missing in 100% of the last 200 messages, against 0% in training.",
            report.Alerts[0].Text);
    }
}
