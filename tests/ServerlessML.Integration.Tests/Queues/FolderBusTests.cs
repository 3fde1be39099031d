using ServerlessML.Pipeline.Queues;

namespace ServerlessML.Integration.Tests.Queues;

public sealed class FolderBusTests : BusContract
{
    private readonly TemporaryFolder _folder = new();

    private protected override IBus Bus => field ??= new FolderBus(_folder.Path, TimeProvider.System);

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        _folder.Dispose();
    }
}
