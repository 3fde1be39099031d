using System.Text;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Runs;

/// <summary>A run's rejected rows, gathered in a temporary file so that the store gets none without rows.</summary>
internal sealed class RejectedRowsFile : IAsyncDisposable
{
    private const int BufferSize = 4096;

    private readonly FileStream _file = File.Create(Path.GetTempFileName(), BufferSize, FileOptions.DeleteOnClose);

    public RejectedRowsFile() =>
        Writer = new StreamWriter(_file, new UTF8Encoding(encoderShouldEmitUTF8Identifier: true));

    public StreamWriter Writer { get; }

    public async Task SaveIfAnyAsync(IStore store, string runId, CancellationToken cancellation)
    {
        await Writer.FlushAsync(cancellation);
        if (await HasLineAfterHeaderAsync(cancellation))
        {
            _file.Position = 0;
            var path = StorePaths.RejectedRows(runId);
            await store.WriteAsync(path, stream => _file.CopyToAsync(stream, cancellation), cancellation);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Writer.DisposeAsync();
        await _file.DisposeAsync();
    }

    private async Task<bool> HasLineAfterHeaderAsync(CancellationToken cancellation)
    {
        _file.Position = 0;
        using var reader = new StreamReader(_file, leaveOpen: true);
        await reader.ReadLineAsync(cancellation);
        return await reader.ReadLineAsync(cancellation) is not null;
    }
}
