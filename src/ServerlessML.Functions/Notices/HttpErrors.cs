using ServerlessML.Scoring.Notices;

namespace ServerlessML.Functions.Notices;

/// <summary>Why a request is refused.</summary>
internal static class HttpErrors
{
    public static Notice NotFound { get; } = new("notFound", "There is no such run, model or version.");
}
