using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace ServerlessML.Pipeline.Scoring;

/// <param name="Line">Where it starts, counted from 1.</param>
/// <param name="Body">Cut off one byte past the limit, which is enough to refuse it.</param>
internal readonly record struct MessageLine(long Line, byte[] Body);

/// <summary>
/// Splits JSON Lines into messages, in UTF-8 or UTF-16 and with any line end. A pretty-printed message, whose first
/// line is a lone bracket and whose inner lines are indented, counts as one. A JSON array on the first line
/// counts as the messages in it.
/// </summary>
internal sealed class MessageLines
{
    private const int ChunkSize = 64 * 1024;
    private const int Utf16CodeUnitSize = 2;

    private readonly ArrayBufferWriter<byte> _line = new();
    private readonly ArrayBufferWriter<byte> _block = new();
    private List<MessageLine> _ready = [];
    private long _lineNumber;
    private long _blockLine;
    private bool _afterReturn;

    // Spaces, tabs, and the Ctrl+Z with which some Windows tools end a file.
    private static ReadOnlySpan<byte> Padding => " \t\u001A"u8;

    /// <summary>Yields what each read completes, so a sender that waits for its answer gets one.</summary>
    public static IEnumerable<IReadOnlyList<MessageLine>> Read(Stream source)
    {
        var lines = new MessageLines();
        var chunk = new byte[ChunkSize];
        var count = source.ReadAtLeast(chunk, Utf16CodeUnitSize, throwOnEndOfStream: false);
        var utf16 = MessageEncoding.DetectUtf16(chunk.AsSpan(0, count));
        var characters = utf16 is null ? [] : new char[ChunkSize];
        for (; count > 0; count = source.Read(chunk))
        {
            if (utf16 is null)
            {
                lines.Add(chunk.AsSpan(0, count));
            }
            else
            {
                var characterCount = utf16.GetChars(chunk, 0, count, characters, 0);
                lines.Add(Encoding.UTF8.GetBytes(characters, 0, characterCount));
            }

            yield return lines.Take();
        }

        lines.EndLine();
        lines.EndBlock();
        yield return lines.Take();
    }

    private static void Append(ArrayBufferWriter<byte> target, ReadOnlySpan<byte> bytes)
    {
        var room = MessageLimits.MaxBodyBytes + 1 - target.WrittenCount;
        target.Write(bytes[..Math.Min(bytes.Length, room)]);
    }

    private static MessageLine[] Unpack(long line, ReadOnlySpan<byte> text)
    {
        if (line == 1 && ParseArray(text) is [var first, ..] items && IsMessage(first))
        {
            return [.. items.Select(item => new MessageLine(line, [.. JsonMarshal.GetRawUtf8Value(item)]))];
        }

        return [new MessageLine(line, text.ToArray())];
    }

    private static bool IsMessage(JsonElement item) =>
        item.ValueKind == JsonValueKind.Object || JsonMarshal.GetRawUtf8Value(item).StartsWith("\"{"u8);

    /// <summary>Empty for anything but a valid array, which leaves it to the scorer to say what is wrong.</summary>
    private static JsonElement[] ParseArray(ReadOnlySpan<byte> text)
    {
        try
        {
            return text[0] == '[' ? [.. JsonElement.Parse(text).EnumerateArray()] : [];
        }
        catch (JsonException)
        {
            return [];
        }
    }

    private List<MessageLine> Take()
    {
        var ready = _ready;
        _ready = [];
        return ready;
    }

    private void Add(ReadOnlySpan<byte> bytes)
    {
        while (bytes.IndexOfAny((byte)'\r', (byte)'\n') is >= 0 and var end)
        {
            var completesCrLf = _afterReturn && bytes[0] == '\n';
            if (!completesCrLf)
            {
                Append(_line, bytes[..end]);
                EndLine();
            }

            _afterReturn = bytes[end] == '\r';
            bytes = bytes[(end + 1)..];
        }

        _afterReturn &= bytes.IsEmpty;
        Append(_line, bytes);
    }

    private void EndLine()
    {
        _lineNumber++;
        AddLine(_line.WrittenSpan);
        _line.ResetWrittenCount();
    }

    private void AddLine(ReadOnlySpan<byte> whole)
    {
        // A line that was cut off must keep its length, or it might pass for a whole message.
        var tooLarge = whole.Length > MessageLimits.MaxBodyBytes;
        var text = whole.StartsWith(Encoding.UTF8.Preamble) ? whole[Encoding.UTF8.Preamble.Length..] : whole;
        var content = tooLarge ? whole : text.Trim(Padding);
        if (content.IsEmpty)
        {
            return;
        }

        var isIndented = text is [(byte)' ' or (byte)'\t', ..];
        var closesBlock = text is [(byte)'}' or (byte)']', ..];
        if (_block.WrittenCount > 0 && (isIndented || closesBlock))
        {
            Append(_block, "\n"u8);
            Append(_block, text);
            if (closesBlock)
            {
                EndBlock();
            }
        }
        else
        {
            EndBlock();
            var opensBlock = content is [(byte)'{' or (byte)'['];
            if (opensBlock)
            {
                _blockLine = _lineNumber;
                Append(_block, content);
            }
            else
            {
                _ready.AddRange(Unpack(_lineNumber, content));
            }
        }
    }

    private void EndBlock()
    {
        if (_block.WrittenCount > 0)
        {
            _ready.AddRange(Unpack(_blockLine, _block.WrittenSpan));
            _block.ResetWrittenCount();
        }
    }
}
