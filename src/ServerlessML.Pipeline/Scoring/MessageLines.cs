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
    private const int ChunkSize = 1 << 16;

    private readonly ArrayBufferWriter<byte> _line = new();
    private readonly ArrayBufferWriter<byte> _block = new();
    private List<MessageLine> _ready = [];
    private long _lineNumber;
    private long _blockLine;
    private bool _afterReturn;

    /// <summary>Yields what each read completes, so a sender that waits for its answer gets one.</summary>
    public static IEnumerable<IReadOnlyList<MessageLine>> Read(Stream source)
    {
        var lines = new MessageLines();
        var chunk = new byte[ChunkSize];
        var count = source.ReadAtLeast(chunk, 2, throwOnEndOfStream: false);
        var utf16 = chunk.AsSpan(0, count) switch
        {
            [0xFF, 0xFE, ..] or [(byte)'{', 0, ..] => Encoding.Unicode.GetDecoder(),
            [0xFE, 0xFF, ..] or [0, (byte)'{', ..] => Encoding.BigEndianUnicode.GetDecoder(),
            _ => null,
        };
        var letters = utf16 is null ? [] : new char[ChunkSize];
        for (; count > 0; count = source.Read(chunk))
        {
            lines.Add(utf16 is null
                ? chunk.AsSpan(0, count)
                : Encoding.UTF8.GetBytes(letters, 0, utf16.GetChars(chunk, 0, count, letters, 0)));
            yield return lines.Take();
        }

        lines.EndLine();
        lines.EndBlock();
        yield return lines.Take();
    }

    private static void Append(ArrayBufferWriter<byte> target, ReadOnlySpan<byte> bytes) =>
        target.Write(bytes[..Math.Min(bytes.Length, MessageLimits.LargestBody + 1 - target.WrittenCount)]);

    private static MessageLine[] Unpack(long line, ReadOnlySpan<byte> text)
    {
        try
        {
            if (line == 1 && text[0] == '[' && JsonElement.Parse(text).EnumerateArray().ToList() is var items
                && items is [{ ValueKind: JsonValueKind.Object }, ..])
            {
                return [.. items.Select(item => new MessageLine(line, [.. JsonMarshal.GetRawUtf8Value(item)]))];
            }
        }
        catch (JsonException)
        {
            // The scorer says what is wrong with it.
        }

        return [new MessageLine(line, text.ToArray())];
    }

    private List<MessageLine> Take() => Interlocked.Exchange(ref _ready, []);

    private void Add(ReadOnlySpan<byte> bytes)
    {
        while (bytes.IndexOfAny((byte)'\r', (byte)'\n') is >= 0 and var end)
        {
            if (!(_afterReturn && bytes[0] == '\n'))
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
        var tooLarge = whole.Length > MessageLimits.LargestBody;
        var text = whole is [0xEF, 0xBB, 0xBF, .. var rest] ? rest : whole;
        var content = tooLarge ? whole : text.Trim(" \t\u001A"u8);
        if (content.IsEmpty)
        {
            return;
        }

        if (_block.WrittenCount > 0 && text is [(byte)' ' or (byte)'\t' or (byte)'}' or (byte)']', ..])
        {
            Append(_block, "\n"u8);
            Append(_block, text);
            if (text is [(byte)'}' or (byte)']', ..])
            {
                EndBlock();
            }
        }
        else
        {
            EndBlock();
            if (content is [(byte)'{' or (byte)'['])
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
