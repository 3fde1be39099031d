namespace ServerlessML.Integration.Tests;

internal static class Needs
{
    public static void Shell() => Tool(!OperatingSystem.IsWindows(), "The script needs a POSIX shell.");

    /// <summary>Skips the test where a tool is missing, except in CI, where that would hide a gap.</summary>
    public static void Tool(bool isPresent, string reason)
    {
        Assert.SkipWhen(!isPresent && Environment.GetEnvironmentVariable("CI") is null or "", reason);
        Assert.True(isPresent, reason);
    }
}
