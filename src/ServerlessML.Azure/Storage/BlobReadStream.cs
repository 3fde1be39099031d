using Azure;
using Azure.Storage.Blobs.Models;
using Azure.Storage.Blobs.Specialized;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Azure.Storage;

/// <summary>
/// One version of a blob, fetched a block at a time. Unlike the client's own stream it fetches the next block while
/// the reader parses this one.
/// </summary>
internal sealed class BlobReadStream(
    BlobBaseClient blob, StoredFile file, BlobRequestConditions sameVersion, CancellationToken cancellation) : Stream
{
    public const int BlockSize = 4 * 1024 * 1024;

    private byte[] _current = new byte[Math.Min(file.Length, BlockSize)];
    private byte[] _spare = new byte[Math.Min(file.Length, BlockSize)];
    private long _currentBlock = -1;
    private Task? _readAhead;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => file.Length;

    public override long Position
    {
        get;
        set => field = value >= 0 ? value : throw new IOException("A position cannot lie before the start.");
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        LoadAsync().GetAwaiter().GetResult();
        return Take(buffer);
    }

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        cancellationToken.ThrowIfCancellationRequested();
        await LoadAsync();
        return Take(buffer.Span);
    }

    public override long Seek(long offset, SeekOrigin origin)
    {
        Position = origin switch
        {
            SeekOrigin.Current => Position + offset,
            SeekOrigin.End => Length + offset,
            _ => offset,
        };
        return Position;
    }

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    private int Take(Span<byte> buffer)
    {
        var start = (int)(Position % BlockSize);
        var available = Math.Min(BlockSize - start, Length - Position);
        var count = (int)Math.Min(buffer.Length, available);
        if (count <= 0)
        {
            return 0;
        }

        _current.AsSpan(start, count).CopyTo(buffer);
        Position += count;
        return count;
    }

    private async Task LoadAsync()
    {
        var block = Position / BlockSize;
        if (block == _currentBlock || Position >= Length)
        {
            return;
        }

        var isNext = block == _currentBlock + 1;
        var fetch = _readAhead;
        _readAhead = null;
        if (fetch is not null && !isNext)
        {
            // A seek has made the read-ahead useless, but it must end before its buffer is used again.
            await fetch.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            fetch = null;
        }

        await (fetch ?? FetchAsync(block, _spare));
        var fetched = _spare;
        _spare = _current;
        _current = fetched;
        _currentBlock = block;
        if (isNext && (block + 1) * BlockSize < Length)
        {
            _readAhead = FetchAsync(block + 1, _spare);
        }
    }

    private Task<int> FetchAsync(long block, byte[] buffer)
    {
        return StorageFaults.GuardAsync(blob.Uri, DownloadAsync, cancellation);

        async Task<int> DownloadAsync()
        {
            var count = (int)Math.Min(BlockSize, Length - (block * BlockSize));
            var options = new BlobDownloadOptions { Range = new(block * BlockSize, count), Conditions = sameVersion };
            try
            {
                using BlobDownloadStreamingResult download = await blob.DownloadStreamingAsync(options, cancellation);
                await download.Content.ReadExactlyAsync(buffer.AsMemory(0, count), cancellation);
                return count;
            }
            catch (RequestFailedException refusal) when (refusal.IsMissing || refusal.IsOtherVersion)
            {
                throw new FileChangedException(file.Path, refusal);
            }
        }
    }
}
