using System.Buffers;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Blobs.Specialized;

namespace ServerlessML.Pipeline.Azure;

/// <summary>
/// Stages what is written as blocks, which no reader sees before <see cref="CommitAsync"/>. The client's own stream
/// will not do: it empties the blob on opening, and commits on every flush.
/// </summary>
internal sealed class BlobWriteStream(BlockBlobClient blob, CancellationToken cancellation) : Stream
{
    public const int BlockSize = 4 << 20;

    private const int ConcurrentBlocks = 4;

    private readonly List<string> blockIds = [];
    private readonly Queue<Task> staging = new();
    private byte[] block = ArrayPool<byte>.Shared.Rent(BlockSize);
    private int filled;

    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => ((long)blockIds.Count * BlockSize) + filled;

    public override long Position
    {
        get => Length;
        set => throw new NotSupportedException();
    }

    public async Task CommitAsync()
    {
        if (blockIds.Count == 0)
        {
            await SendAsync(block, filled, content => blob.UploadAsync(content, new BlobUploadOptions(), cancellation));
            return;
        }

        if (filled > 0)
        {
            await StageAsync();
        }

        await Task.WhenAll(staging);
        await BlobFaults.GuardWriteAsync(
            blob, () => blob.CommitBlockListAsync(blockIds, new CommitBlockListOptions(), cancellation), cancellation);
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        for (buffer = buffer[Fill(buffer)..]; !buffer.IsEmpty; buffer = buffer[Fill(buffer)..])
        {
            StageAsync().GetAwaiter().GetResult();
        }
    }

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override async ValueTask WriteAsync(
        ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        for (buffer = buffer[Fill(buffer.Span)..]; !buffer.IsEmpty; buffer = buffer[Fill(buffer.Span)..])
        {
            await StageAsync();
        }
    }

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    private int Fill(ReadOnlySpan<byte> bytes)
    {
        var count = Math.Min(bytes.Length, BlockSize - filled);
        bytes[..count].CopyTo(block.AsSpan(filled));
        filled += count;
        return count;
    }

    private async Task StageAsync()
    {
        // Random ids keep two writers of one blob from committing each other's blocks.
        var id = Convert.ToBase64String(Guid.NewGuid().ToByteArray());
        blockIds.Add(id);
        staging.Enqueue(SendAsync(block, filled, content => blob.StageBlockAsync(id, content, null, cancellation)));
        (block, filled) = (ArrayPool<byte>.Shared.Rent(BlockSize), 0);
        if (staging.Count == ConcurrentBlocks)
        {
            await staging.Dequeue();
        }
    }

    private async Task SendAsync<T>(byte[] rented, int count, Func<Stream, Task<T>> send)
    {
        await BlobFaults.GuardWriteAsync(blob, () => send(new MemoryStream(rented, 0, count)), cancellation);
        ArrayPool<byte>.Shared.Return(rented);
    }
}
