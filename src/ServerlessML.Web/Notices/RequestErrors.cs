using ServerlessML.Scoring.Notices;

namespace ServerlessML.Web.Notices;

/// <summary>Why a request cannot be answered.</summary>
internal static class RequestErrors
{
    public static Notice NotFound { get; } = new("notFound", "There is no such run, model or version.");

    public static Notice UnknownRoute { get; } =
        new("unknownRoute", "There is no such route. /api/openapi.json lists them.");

    public static Notice IncompleteBody { get; } = new("incompleteBody", "The request's body did not arrive whole.");

    public static Notice StoreUnavailable { get; } =
        new("storeUnavailable", "The store cannot be reached for now. Try again in a moment.");

    public static Notice Unexpected(string cause) => new("unexpectedError", new { cause }, cause);

    public static Notice MethodNotAllowed(string allowed) =>
        new("methodNotAllowed", new { allowed }, $"This route takes only {allowed}.");

    public static Notice BodyTooLarge(int maxBytes) => new(
        "bodyTooLarge",
        new { maxBytes },
        $"The body is larger than this route's limit of {Wording.Count(maxBytes)} bytes.");

    public static Notice TooManyItems(int maxItems) => new(
        "tooManyItems",
        new { maxItems },
        $"The array has more than the limit of {Wording.Count(maxItems)} items. Send it in parts.");

    /// <param name="place">A JSON path, such as <c>$.id</c>.</param>
    public static Notice InvalidBody(string place, string example) => new(
        "invalidBody",
        new { place },
        $"The body cannot be read at {Wording.Quote(place)}. It should look like {example}.");

    public static Notice InvalidParameter(string name, string expected) =>
        new("invalidParameter", new { name }, $"The parameter '{name}' must be {expected}.");
}
