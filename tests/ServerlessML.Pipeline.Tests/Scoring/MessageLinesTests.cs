using System.Text;
using CsCheck;
using ServerlessML.Pipeline.Scoring;

namespace ServerlessML.Pipeline.Tests.Scoring;

public class MessageLinesTests
{
    [Fact]
    public void Messages_come_back_whatever_the_encoding_the_line_ends_and_the_size_of_each_read()
    {
        var files = Gen.Select(
            Gen.OneOf("""{"a":"é😀"}""", """{"b":1}""", "{broken", "{\n  \"c\": {\n    \"d\": 1\n  }\n}").Array[1, 8],
            Gen.OneOf("\n", "\r\n", "\r", "\n\n", " \r\n"),
            Gen.OneOf(Encoding.UTF8, new UTF8Encoding(false), Encoding.Unicode, Encoding.BigEndianUnicode),
            Gen.Int[1, 40],
            Gen.Bool);
        foreach (var (messages, lineEnd, encoding, readSize, ended) in files.Cases(2000))
        {
            var text = string.Join(lineEnd, messages) + (ended ? lineEnd : "");
            using var source = new Trickle([.. encoding.Preamble, .. encoding.GetBytes(text)], readSize);

            Assert.Equal(messages, Read(source).Select(line => line.Text.TrimEnd()));
        }
    }

    [Fact]
    public void A_lone_bracket_does_not_swallow_the_messages_after_it() =>
        Assert.Equal([(1, "{"), (3, "{\"a\":1}")], Read(new MemoryStream([.. "{\r\n\r\n{\"a\":1}"u8])));

    [Fact]
    public void A_huge_line_is_cut_off_and_the_next_is_read()
    {
        var lines =
            Read(new MemoryStream(Encoding.UTF8.GetBytes($"{new string('x', 5 * MessageLimits.MaxBodyBytes)}\nnext")));

        Assert.Equal([MessageLimits.MaxBodyBytes + 1, 4], lines.Select(line => line.Text.Length));
    }

    private static List<(long Line, string Text)> Read(Stream source) =>
        MessageLines.Read(source).SelectMany(lines => lines)
            .Select(line => (line.Line, Encoding.UTF8.GetString(line.Body))).ToList();

    private sealed class Trickle(byte[] content, int readSize) : MemoryStream(content)
    {
        public override int Read(byte[] buffer, int offset, int count) =>
            base.Read(buffer, offset, Math.Min(count, readSize));
    }
}
