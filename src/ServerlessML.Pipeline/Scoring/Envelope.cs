using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace ServerlessML.Pipeline.Scoring;

/// <summary>
/// The outside of a message. Of a faulty one it holds whatever could be read, so its result can be traced.
/// </summary>
/// <param name="Data">The JSON object, or empty.</param>
/// <param name="Fault">Why the message cannot be scored.</param>
internal readonly partial record struct Envelope(string? Id, string? Model, ReadOnlyMemory<byte> Data, string? Fault)
{
    private const string Shape = """A message looks like {"id": "...", "model": "...", "data": {...}}.""";

    public static JsonReaderOptions ReaderOptions { get; } = new() { MaxDepth = MessageLimits.MaxDepth };

    public static Envelope Read(ReadOnlyMemory<byte> body)
    {
        var tooLarge = body.Length > MessageLimits.LargestBody;
        body = AsUtf8(tooLarge ? body[..MessageLimits.LargestBody] : body);
        var envelope = default(Envelope);
        string? fault;
        try
        {
            fault = ReadFields(body, ref envelope);
        }
        catch (JsonException) when (!tooLarge && QuoteNonNumbers(body.Span) is { } quoted)
        {
            return Read(quoted);
        }
        catch (JsonException error)
        {
            fault = $"The message is not valid JSON, or is nested over {MessageLimits.MaxDepth} deep "
                + $"(line {error.LineNumber + 1}, byte {error.BytePositionInLine + 1}). {Shape}";
        }
        catch (InvalidOperationException)
        {
            fault = "The message's id or model is not valid Unicode.";
        }

        if (tooLarge || !Utf8.IsValid(body.Span))
        {
            fault = tooLarge
                ? $"The message is larger than the limit of {MessageLimits.LargestBody >> 20} MB."
                : "The message is not UTF-8, as JSON must be.";
            envelope = envelope with { Data = default };
        }

        return envelope with { Fault = fault };
    }

    private static ReadOnlyMemory<byte> AsUtf8(ReadOnlyMemory<byte> body) => body.Span switch
    {
        [0xEF, 0xBB, 0xBF, ..] => body[3..],
        [0xFF, 0xFE, .. var rest] => Encoding.UTF8.GetBytes(Encoding.Unicode.GetString(rest)),
        [0xFE, 0xFF, .. var rest] => Encoding.UTF8.GetBytes(Encoding.BigEndianUnicode.GetString(rest)),
        _ => body,
    };

    /// <summary>Python writes a gap as a bare NaN, which JSON lacks. Null when there is nothing of the kind.</summary>
    private static byte[]? QuoteNonNumbers(ReadOnlySpan<byte> body)
    {
        var text = Encoding.Latin1.GetString(body);
        var quoted = StringOrNonNumber().Replace(text, match => match.Value switch
        {
            "NaN" => "null",
            ['"', ..] => match.Value,
            _ => $"\"{match.Value}\"",
        });
        return quoted == text ? null : Encoding.Latin1.GetBytes(quoted);
    }

    [GeneratedRegex(@"""(?>[^""\\]+|\\.)*""?|NaN|-?Infinity", RegexOptions.Singleline)]
    private static partial Regex StringOrNonNumber();

    private static string? ReadFields(ReadOnlyMemory<byte> body, ref Envelope envelope)
    {
        var reader = new Utf8JsonReader(body.Span, ReaderOptions);
        if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
        {
            return $"The message is not a JSON object. {Shape}";
        }

        string? fault = null;
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var key = reader.ValueIsEscaped ? Encoding.UTF8.GetBytes(reader.GetString()!) : reader.ValueSpan;
            key = key[Ascii.Trim(key)];
            reader.Read();
            var start = (int)reader.TokenStartIndex;
            var isObject = reader.TokenType == JsonTokenType.StartObject;
            reader.Skip();
            if (Ascii.EqualsIgnoreCase(key, "id"u8))
            {
                envelope = envelope with { Id = ReadName(ref reader, "id", envelope.Id, ref fault) };
            }
            else if (Ascii.EqualsIgnoreCase(key, "model"u8))
            {
                envelope = envelope with { Model = ReadName(ref reader, "model", envelope.Model, ref fault)?.Trim() };
            }
            else if (Ascii.EqualsIgnoreCase(key, "data"u8) && isObject)
            {
                fault ??= envelope.Data.IsEmpty ? null : "The message has 'data' twice.";
                envelope = envelope with { Data = body[start..(int)reader.BytesConsumed] };
            }
        }

        // Throws if anything but white space follows.
        reader.Read();
        return fault
            ?? (envelope.Model is null ? $"The message names no model. {Shape}" : null)
            ?? (envelope.Data.IsEmpty ? $"The message has no 'data' object. {Shape}" : null);
    }

    private static string? ReadName(ref Utf8JsonReader reader, string key, string? earlier, ref string? fault)
    {
        if (reader.ValueSpan.Length > MessageLimits.MaxNameBytes)
        {
            fault ??= $"The message's {key} is longer than the limit of {MessageLimits.MaxNameBytes} bytes.";
            return earlier;
        }

        var name = reader.TokenType switch
        {
            JsonTokenType.String => reader.GetString(),
            JsonTokenType.Number => Encoding.UTF8.GetString(reader.ValueSpan),
            _ => null,
        };
        if (earlier is not null && name != earlier)
        {
            fault ??= $"The message has '{key}' twice.";
        }

        return earlier ?? (string.IsNullOrWhiteSpace(name) ? null : name);
    }
}
