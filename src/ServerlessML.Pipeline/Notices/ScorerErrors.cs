using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Notices;

/// <summary>Why a message that was read is not scored, or not by the live version.</summary>
internal static class ScorerErrors
{
    public static Notice InvalidModelName { get; } =
        new("invalidModelName", $"There is no such model. {StoreErrors.ModelNameRule}");

    public static Notice StoreTimeout { get; } = new("storeTimeout", "The store did not answer in time.");

    public static Notice NoLiveVersion(string model) =>
        new("noLiveVersion", new { model }, $"There is no model '{model}' with a live version.");

    /// <summary>Only a warning while an earlier version in memory stands in.</summary>
    public static Notice LiveVersionUnavailable(string cause) =>
        new("liveVersionUnavailable", new { cause }, $"The live version cannot be loaded. {cause}");

    public static Notice Unexpected(string cause) => new("unexpectedError", cause);
}
