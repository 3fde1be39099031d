using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Notices;

/// <summary>Why a message cannot be read. Such a message goes to a person.</summary>
internal static class MessageErrors
{
    private const string Shape = """A message looks like {"id": "...", "model": "...", "data": {...}}.""";

    public static Notice NotUtf8 { get; } = new("messageNotUtf8", "The message is not UTF-8, as JSON must be.");

    public static Notice NotAnObject { get; } = new("messageNotAnObject", $"The message is not a JSON object. {Shape}");

    public static Notice NameNotUnicode { get; } =
        new("nameNotUnicode", "The message's id or model is not valid Unicode.");

    public static Notice MissingModel { get; } = new("missingModel", $"The message names no model. {Shape}");

    public static Notice MissingData { get; } = new("missingData", $"The message has no 'data' object. {Shape}");

    public static Notice TooLarge(int maxBytes) => new(
        "messageTooLarge",
        new { maxBytes },
        $"The message is larger than the limit of {Wording.Megabytes(maxBytes)}.");

    public static Notice InvalidJson(int maxDepth, long? line, long? position) => new(
        "invalidJson",
        new { maxDepth, line, position },
        $"The message is not valid JSON, or is nested over {maxDepth} deep (line {line}, byte {position}). {Shape}");

    public static Notice NameTooLong(string field, int maxBytes) => new(
        "nameTooLong",
        new { field, maxBytes },
        $"The message's {field} is longer than the limit of {maxBytes} bytes.");

    public static Notice RepeatedField(string field) =>
        new("repeatedField", new { field }, $"The message has '{field}' twice.");
}
