using ServerlessML.Pipeline.Queues;

namespace ServerlessML.Integration.Tests.Queues;

public sealed class FolderBusTests : BusContract
{
    private readonly TemporaryFolder folder = new();

    private protected override IBus Bus => field ??= new FolderBus(folder.Path, TimeProvider.System);

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        folder.Dispose();
    }
}
