using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Tests.Reading;

public class ReadAheadStreamTests
{
    private const int BlockBytes = 16;

    [Fact]
    public void It_gives_the_same_bytes_wherever_they_end()
    {
        for (var length = 0; length <= 5 * BlockBytes; length++)
        {
            var bytes = Enumerable.Range(0, length).Select(index => (byte)index).ToArray();
            using var stream = new ReadAheadStream(new MemoryStream(bytes), BlockBytes);
            using var copy = new MemoryStream();

            stream.CopyTo(copy, bufferSize: 7);

            Assert.Equal(bytes, copy.ToArray());
        }
    }

    [Fact]
    public void A_fault_is_thrown_as_itself_when_its_block_is_reached()
    {
        using var stream = new ReadAheadStream(FailingAfter(3 * BlockBytes), BlockBytes);

        stream.ReadExactly(new byte[3 * BlockBytes]);

        Assert.Throws<InvalidDataException>(() => stream.ReadByte());
    }

    [Fact]
    public void Disposing_waits_for_the_read_that_is_under_way()
    {
        var source = new MemoryStream(new byte[9 * BlockBytes]);
        var stream = new ReadAheadStream(new ObservedStream(source, _ => Thread.Sleep(20)), BlockBytes);
        stream.ReadExactly(new byte[2 * BlockBytes]);

        stream.Dispose();

        Assert.Equal(3 * BlockBytes, source.Position);
    }

    private static ObservedStream FailingAfter(int bytes) => new(new MemoryStream(new byte[bytes]), read =>
    {
        if (read.IsEmpty)
        {
            throw new InvalidDataException();
        }
    });
}
