using System.Buffers;
using System.Threading.Channels;

namespace ServerlessML.Pipeline.Scoring;

/// <summary>Scores JSON Lines on every core, and writes the results in the order of their messages.</summary>
internal sealed class StreamScorer(MessageScorer scorer)
{
    private const int TypicalResultBytes = 256;
    private const int BatchesPerCore = 2;

    public async Task ScoreAsync(Stream messages, Stream results, CancellationToken cancellation)
    {
        var batches = Channel.CreateBounded<Task<ReadOnlyMemory<byte>>>(BatchesPerCore * Environment.ProcessorCount);

        // Reading standard input blocks and cannot be cancelled, so it gets a thread that nobody waits for.
        _ = Task.Factory.StartNew(
            () => Read(messages, batches.Writer, cancellation),
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        await foreach (var batch in batches.Reader.ReadAllAsync(cancellation))
        {
            results.Write((await batch).Span);
            results.Flush();
        }
    }

    private void Read(
        Stream messages, ChannelWriter<Task<ReadOnlyMemory<byte>>> batches, CancellationToken cancellation)
    {
        try
        {
            foreach (var lines in MessageLines.Read(messages).Where(lines => lines.Count > 0))
            {
                var batch = Task.Run(() => ScoreAsync(lines, cancellation), cancellation);
                batches.WriteAsync(batch, cancellation).AsTask().Wait(cancellation);
            }

            batches.Complete();
        }
        catch (Exception error)
        {
            batches.Complete(error);
        }
    }

    private async Task<ReadOnlyMemory<byte>> ScoreAsync(
        IReadOnlyList<MessageLine> lines, CancellationToken cancellation)
    {
        var results = new ArrayBufferWriter<byte>(lines.Count * TypicalResultBytes);
        foreach (var (line, body) in lines)
        {
            results.Write((await scorer.ScoreAsync(body, $"line-{line}", cancellation)).Result);
            results.Write("\n"u8);
        }

        return results.WrittenMemory;
    }
}
