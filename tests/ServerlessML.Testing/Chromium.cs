using Xunit;

namespace ServerlessML.Testing;

/// <summary>The system's Chromium, which tests drive in place of a browser that Playwright would download.</summary>
internal static class Chromium
{
    /// <summary>No name resolves, so nothing but a file or this machine can be reached.</summary>
    public static string[] Arguments { get; } =
        ["--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"];

    /// <summary>Skips the calling test where there is none.</summary>
    public static string FindOrSkip()
    {
        var path = (
            from directory in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            from name in new[] { "chromium", "google-chrome", "chromium-browser", "chrome.exe" }
            select Path.Combine(directory, name)).FirstOrDefault(File.Exists);
        Assert.SkipWhen(path is null, "Chromium is not on the PATH.");
        return path;
    }
}
