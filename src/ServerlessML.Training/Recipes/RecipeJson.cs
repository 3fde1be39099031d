using System.Text.Json;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Recipes;

/// <summary>Parses the bytes of a recipe's file as JSON that may have comments and trailing commas.</summary>
internal static class RecipeJson
{
    private static readonly JsonDocumentOptions Options = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = 16,
    };

    public static JsonElement Parse(ReadOnlySpan<byte> json, string name)
    {
        using var reader = new StreamReader(new Utf8Stream(new MemoryStream(json.ToArray())));
        var text = reader.ReadToEnd();
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException(RecipeErrors.Empty(name));
        }

        try
        {
            // Writing it again finds an escaped lone surrogate, which parsing lets through.
            return JsonSerializer.SerializeToElement(JsonElement.Parse(text, Options));
        }
        catch (JsonException error)
        {
            // The parser counts from 0, and ends its message with that position.
            var line = error.LineNumber + 1;
            var column = error.BytePositionInLine + 1;
            var cause = (error.InnerException ?? error).Message.Split(" LineNumber:")[0];
            throw new InputException(RecipeErrors.NotJson(name, line, column, cause), error);
        }
    }
}
