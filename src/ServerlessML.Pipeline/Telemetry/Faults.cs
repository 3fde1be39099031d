using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Telemetry;

/// <summary>Tells outages from other exceptions, and describes either without a user's data.</summary>
internal static class Faults
{
    /// <summary>Whether the store or bus failed, so that trying again may help.</summary>
    public static bool IsOutage(Exception error) =>
        error is IOException or TimeoutException or UnauthorizedAccessException;

    /// <summary>Text that is safe to log: the message if it is about the store or bus, else only the type.</summary>
    public static string Describe(Exception error)
    {
        if (IsOutage(error) || error is UnreadableException)
        {
            return error.Message;
        }

        if (error is OperationCanceledException)
        {
            return "There was no answer in time.";
        }

        var thrower = error.TargetSite?.DeclaringType?.Name ?? "the pipeline";
        return $"An unexpected {error.GetType().Name} in {thrower}.";
    }
}
