using Microsoft.Extensions.Logging;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Cli.Hosting;

/// <summary>Every place in which a case can be, for the commands that must leave no copy of one.</summary>
internal sealed class CaseStorage : IAsyncDisposable
{
    private readonly IBus? _bus;

    public CaseStorage(Connections connections, ILogger logger)
    {
        Store = connections.OpenStore();
        Cases = connections.OpenCases();
        _bus = connections.TryOpenBus();
        Spool = new CaseSpool(Cases, Store, _bus, TimeProvider.System, logger);
    }

    public IStore Store { get; }

    public ICaseStore Cases { get; }

    public CaseSpool Spool { get; }

    public async ValueTask DisposeAsync()
    {
        Cases.Dispose();
        if (_bus is not null)
        {
            await _bus.DisposeAsync();
        }
    }
}
