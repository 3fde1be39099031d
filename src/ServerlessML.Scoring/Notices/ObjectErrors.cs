namespace ServerlessML.Scoring.Notices;

/// <summary>Why a caller's own object cannot be read as a row.</summary>
internal static class ObjectErrors
{
    public static Notice Unserializable(string cause) =>
        new("unserializableRow", $"System.Text.Json cannot write the row: {cause}");
}
