namespace ServerlessML.Training.Reading;

/// <summary>Shows each block to an observer as it is read, and an empty one at the end.</summary>
internal sealed class ObservedStream(Stream inner, Action<ReadOnlySpan<byte>> observe) : ForwardStream
{
    public override int Read(Span<byte> buffer)
    {
        if (buffer.IsEmpty)
        {
            return 0;
        }

        var count = inner.Read(buffer);
        observe(buffer[..count]);
        return count;
    }
}
