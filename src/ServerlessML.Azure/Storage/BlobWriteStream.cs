using System.Buffers;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Blobs.Specialized;

namespace ServerlessML.Azure.Storage;

/// <summary>
/// Stages what is written as blocks, which no reader sees before <see cref="CommitAsync"/>. The client's own stream
/// will not do: it empties the blob on opening, and commits on every flush.
/// </summary>
internal sealed class BlobWriteStream(BlockBlobClient blob, CancellationToken cancellation) : Stream
{
    public const int BlockSize = 4 * 1024 * 1024;

    private const int ConcurrentBlocks = 4;

    private readonly List<string> _blockIds = [];
    private readonly Queue<Task> _staging = new();
    private byte[] _block = ArrayPool<byte>.Shared.Rent(BlockSize);
    private int _filled;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => ((long)_blockIds.Count * BlockSize) + _filled;

    public override long Position
    {
        get => Length;
        set => throw new NotSupportedException();
    }

    public async Task CommitAsync()
    {
        if (_blockIds.Count == 0)
        {
            await SendAsync(
                _block, _filled, content => blob.UploadAsync(content, new BlobUploadOptions(), cancellation));
            return;
        }

        if (_filled > 0)
        {
            await StageAsync();
        }

        await Task.WhenAll(_staging);
        var options = new CommitBlockListOptions();
        await StorageFaults.GuardWriteAsync(
            blob, () => blob.CommitBlockListAsync(_blockIds, options, cancellation), cancellation);
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        var rest = buffer[Fill(buffer)..];
        while (!rest.IsEmpty)
        {
            StageAsync().GetAwaiter().GetResult();
            rest = rest[Fill(rest)..];
        }
    }

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override async ValueTask WriteAsync(
        ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var rest = buffer[Fill(buffer.Span)..];
        while (!rest.IsEmpty)
        {
            await StageAsync();
            rest = rest[Fill(rest.Span)..];
        }
    }

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    /// <returns>How many of the bytes fitted into the current block.</returns>
    private int Fill(ReadOnlySpan<byte> bytes)
    {
        var count = Math.Min(bytes.Length, BlockSize - _filled);
        bytes[..count].CopyTo(_block.AsSpan(_filled));
        _filled += count;
        return count;
    }

    private async Task StageAsync()
    {
        // Random ids keep two writers of one blob from committing each other's blocks.
        var id = Convert.ToBase64String(Guid.NewGuid().ToByteArray());
        _blockIds.Add(id);
        _staging.Enqueue(SendAsync(_block, _filled, content => blob.StageBlockAsync(id, content, null, cancellation)));
        _block = ArrayPool<byte>.Shared.Rent(BlockSize);
        _filled = 0;
        if (_staging.Count == ConcurrentBlocks)
        {
            await _staging.Dequeue();
        }
    }

    private async Task SendAsync<T>(byte[] rented, int count, Func<Stream, Task<T>> send)
    {
        await StorageFaults.GuardWriteAsync(blob, () => send(new MemoryStream(rented, 0, count)), cancellation);
        ArrayPool<byte>.Shared.Return(rented);
    }
}
