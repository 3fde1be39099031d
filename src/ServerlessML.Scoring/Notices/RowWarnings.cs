namespace ServerlessML.Scoring.Notices;

/// <summary>What is odd about a row that is scored all the same. None quotes a value.</summary>
internal static class RowWarnings
{
    public static Notice MissingValue(string column) => new("missingValue", new { column }, $"'{column}' is missing.");

    public static Notice UnreadableValue(string column, bool isDate) => new(
        "unreadableValue",
        new { column },
        $"'{column}' is not a {(isDate ? "date" : "number")}, so it counts as missing.");

    public static Notice UnseenCategory(string column) =>
        new("unseenCategory", new { column }, $"'{column}' has a value that was not seen in training.");
}
