using ServerlessML.Pipeline.Telemetry;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Output;

/// <summary>
/// A file that tells how far it has been read. Predicting reads it twice: first for how it writes its values.
/// </summary>
internal sealed class PredictionProgress(Stream file, string name, Action<WorkProgress> report) : Stream
{
    private readonly double _length = Math.Max(1, file.Length);
    private long _bytesRead;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => file.Length;

    public override long Position
    {
        get => file.Position;
        set => file.Position = value;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        var count = file.Read(buffer);
        _bytesRead += count;
        var passes = _bytesRead / _length;
        var (verb, share) = passes <= 1 ? ("Reading", passes) : ("Predicting", Math.Min(1, passes - 1));
        report(new($"{verb} {name}: {Wording.Percent(share)}", share, ProgressKind.Tick));
        return count;
    }

    public override long Seek(long offset, SeekOrigin origin) => file.Seek(offset, origin);

    public override void Flush() => file.Flush();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
