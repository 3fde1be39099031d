using ServerlessML.Integration.Tests;
using ServerlessML.Testing.Storage;
using Xunit.Sdk;
using Xunit.v3;

[assembly: AssemblyFixture(typeof(AzuriteFixture))]

// These tests mostly wait for other processes, so more of them can run at once than there are cores.
[assembly: Parallelization(Mode = ParallelMode.All, MaxThreads = 5)]

namespace ServerlessML.Integration.Tests;

/// <summary>One Azurite for all tests, started when the first needs it.</summary>
public sealed class AzuriteFixture : IAsyncDisposable
{
    private readonly Lazy<Task<Azurite>> _azurite = new(Azurite.StartAsync);

    public async ValueTask DisposeAsync()
    {
        if (_azurite.IsValueCreated)
        {
            (await _azurite.Value).Dispose();
        }
    }

    internal async Task<StorageAccount> NewAccountAsync()
    {
        Needs.Tool(Azurite.CanRun, "Azurite needs Node.js.");
        return (await _azurite.Value).NewAccount();
    }
}
