namespace ServerlessML.Web.Routing;

internal static class BodyLimits
{
    /// <summary>For messages and outcomes. Each message also has its own, lower limit.</summary>
    public const int MaxBatchBytes = 4 * 1024 * 1024;

    public const int MaxBatchItems = 1000;

    /// <summary>For every other body.</summary>
    public const int MaxCommandBytes = 64 * 1024;
}
