using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Notices;

/// <summary>Why an outcome is refused. The words may quote it, so only the code is ever logged.</summary>
internal static class OutcomeErrors
{
    private const int MaxListed = 20;
    private const string Shape = """An outcome looks like {"id": "...", "model": "...", "label": "..."}.""";

    public static Notice NotAnObject { get; } = new("outcomeNotAnObject", $"It is not a JSON object. {Shape}");

    public static Notice NotUnicode { get; } = new("outcomeNotUnicode", "It is not UTF-8, or not valid Unicode.");

    public static Notice InvalidJson(long? position) =>
        new("invalidOutcomeJson", new { position }, $"It is not valid JSON (byte {position}). {Shape}");

    public static Notice TooLarge(int maxBytes) => new(
        "outcomeTooLarge",
        new { maxBytes },
        $"It is larger than the limit of {Wording.Megabytes(maxBytes)}. Put each outcome on a line of its own.");

    public static Notice MissingField(string field) => new("missingOutcomeField", new { field }, $"It has no {field}.");

    public static Notice RepeatedField(string field) =>
        new("repeatedOutcomeField", new { field }, $"It has '{field}' twice, with two values.");

    public static Notice NestedField(string field) =>
        new("nestedOutcomeField", new { field }, $"Its '{field}' is an array or an object, and must be one value.");

    public static Notice FieldTooLong(string field, int maxLength) => new(
        "outcomeFieldTooLong",
        new { field, maxLength },
        $"Its '{field}' is longer than the limit of {Wording.Count(maxLength, "character")}.");

    public static Notice FaultyRow(string reason) =>
        new("faultyOutcomeRow", new { reason }, $"The row cannot be read: {reason}");

    /// <param name="classes">None for regression.</param>
    public static Notice UnknownLabel(string label, string model, IReadOnlyList<string> classes) => new(
        "unknownLabel",
        new { model, classes = classes.Take(MaxListed).ToList() },
        classes.Count == 0
            ? $"The label {Wording.Quote(label)} is not a number, which is what '{model}' predicts."
            : $"The label {Wording.Quote(label)} is no class of '{model}', which has {Wording.Quote(classes)}.");

    public static Notice MissingColumn(string file, string column, IReadOnlyList<string> header) => new(
        "missingOutcomeColumn",
        new { file, column },
        $"{file} has no column '{column}'. Outcomes need id, model and label, and it has {Wording.Quote(header)}.");
}
