namespace ServerlessML.Scoring.Notices;

/// <summary>Why a row cannot be scored. Such a row goes to a person.</summary>
internal static class RowErrors
{
    public static Notice NotAnObject { get; } = new("notAnObject", "The row is not an object with named fields.");

    public static Notice BrokenUnicode { get; } =
        new("brokenUnicode", "The data holds half of a Unicode surrogate pair, as cut-off text does.");

    public static Notice FarOutsideTraining { get; } =
        new("farOutsideTraining", "The values lie too far outside those that the model was trained on.");

    /// <param name="unreadable">Those of the columns that had a value, but not of their kind.</param>
    public static Notice NoUsableValue(IReadOnlyList<string> columns, IReadOnlyList<string> unreadable) => new(
        "noUsableValue",
        new { columns },
        $"None of the model's fields has a usable value: {Wording.List(columns)}."
        + (unreadable.Count > 0 ? $" No number or date could be read in {Wording.Quote(unreadable)}." : ""));

    public static Notice NestedValue(string column) =>
        new("nestedValue", new { column }, $"'{column}' must be a string, a number or null.");

    public static Notice GivenTwice(string column) =>
        new("givenTwice", new { column }, $"'{column}' is given twice, with two values.");
}
