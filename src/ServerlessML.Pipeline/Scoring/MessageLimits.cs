namespace ServerlessML.Pipeline.Scoring;

internal static class MessageLimits
{
    public const int MaxBodyBytes = 1024 * 1024;
    public const int MaxDepth = 64;

    /// <summary>For <c>id</c> and <c>model</c>, in bytes. Results repeat both, and must fit on the bus.</summary>
    public const int MaxNameBytes = 1024;
}
