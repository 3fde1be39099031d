using System.Buffers;
using System.IO.Hashing;
using System.Threading.Channels;
using ServerlessML.Pipeline.Cases;

namespace ServerlessML.Pipeline.Scoring;

/// <summary>Scores JSON Lines on every core, and writes the results in the order of their messages.</summary>
/// <param name="recorder">Null to keep no cases.</param>
internal sealed class StreamScorer(MessageScorer scorer, CaseRecorder? recorder = null)
{
    private const int BatchesPerCore = 2;

    // Batches that are scored during one commit share the next, which is what makes recording fast.
    private const int BatchesPerCommit = 256;

    public async Task ScoreAsync(Stream messages, Stream results, CancellationToken cancellation)
    {
        var batches = Channel.CreateBounded<Task<ScoredBatch>>(BatchesPerCore * Environment.ProcessorCount);

        // Reading standard input blocks and cannot be cancelled, so it gets a thread that nobody waits for.
        _ = Task.Factory.StartNew(
            () => Read(messages, batches.Writer, cancellation),
            cancellation,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);

        var unrecorded = Channel.CreateBounded<List<NewCase>>(BatchesPerCommit);
        var recording = RecordAsync(unrecorded);

        // One buffer for all batches. One for each would be a large object, which only a full collection frees.
        var buffer = new ArrayBufferWriter<byte>();
        try
        {
            await foreach (var scoring in batches.Reader.ReadAllAsync(cancellation))
            {
                var batch = await scoring;
                WriteLines(batch.Results, buffer, results);
                if (recorder is not null)
                {
                    await unrecorded.Writer.WriteAsync(batch.Cases, CancellationToken.None);
                }
            }
        }
        finally
        {
            unrecorded.Writer.TryComplete();
            await recording;
        }
    }

    private static void WriteLines(List<byte[]> lines, ArrayBufferWriter<byte> buffer, Stream output)
    {
        buffer.ResetWrittenCount();
        foreach (var line in lines)
        {
            buffer.Write(line);
            buffer.Write("\n"u8);
        }

        output.Write(buffer.WrittenSpan);
        output.Flush();
    }

    private async Task RecordAsync(Channel<List<NewCase>> unrecorded)
    {
        try
        {
            while (await unrecorded.Reader.WaitToReadAsync(CancellationToken.None))
            {
                List<NewCase> cases = [];
                for (var taken = 0; taken < BatchesPerCommit && unrecorded.Reader.TryRead(out var batch); taken++)
                {
                    cases.AddRange(batch);
                }

                // A result that was printed gets its case, also after Ctrl+C.
                await recorder!.RecordAsync(cases, CancellationToken.None);
            }
        }
        finally
        {
            // After a failure this stops the scoring, which would otherwise wait for room.
            unrecorded.Writer.TryComplete();
        }
    }

    private void Read(Stream messages, ChannelWriter<Task<ScoredBatch>> batches, CancellationToken cancellation)
    {
        try
        {
            var streamSoFar = new XxHash64();
            foreach (var lines in MessageLines.Read(messages).Where(lines => lines.Count > 0))
            {
                var hashes = recorder is null ? null : HashEach(lines, streamSoFar);
                var batch = Task.Run(() => ScoreAsync(lines, hashes, cancellation), cancellation);
                batches.WriteAsync(batch, cancellation).AsTask().Wait(cancellation);
            }

            batches.Complete();
        }
        catch (Exception error)
        {
            batches.Complete(error);
        }
    }

    /// <summary>
    /// For each message, a hash of the stream up to its end. In an id it keeps apart the same line of two files, and
    /// stays the same when a file is recorded again, or has grown.
    /// </summary>
    private static ulong[] HashEach(IReadOnlyList<MessageLine> lines, XxHash64 streamSoFar)
    {
        var hashes = new ulong[lines.Count];
        for (var index = 0; index < hashes.Length; index++)
        {
            streamSoFar.Append(lines[index].Body);
            hashes[index] = streamSoFar.GetCurrentHashAsUInt64();
        }

        return hashes;
    }

    private async Task<ScoredBatch> ScoreAsync(
        IReadOnlyList<MessageLine> lines, ulong[]? hashes, CancellationToken cancellation)
    {
        var results = new List<byte[]>(lines.Count);
        List<NewCase> cases = [];
        foreach (var (index, (line, body)) in lines.Index())
        {
            var fallbackId = hashes is null ? $"line-{line}" : $"line-{line}-{hashes[index]:x16}";
            var scored = await scorer.ScoreAsync(body, fallbackId, cancellation);
            results.Add(scored.Result);
            if (scored.Case is not null)
            {
                cases.Add(scored.Case);
            }
        }

        return new ScoredBatch(results, cases);
    }

    private sealed record ScoredBatch(List<byte[]> Results, List<NewCase> Cases);
}
