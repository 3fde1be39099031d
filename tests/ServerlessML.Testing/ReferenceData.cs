using Xunit;

namespace ServerlessML.Testing;

/// <summary>Real public data sets, which are not part of the repository.</summary>
internal static class ReferenceData
{
    private const string Variable = "SERVERLESSML_REFERENCE_DATA";

    /// <summary>Skips the calling test when the folder is not named.</summary>
    public static string PathOf(string file)
    {
        var folder = Environment.GetEnvironmentVariable(Variable);
        Assert.SkipWhen(string.IsNullOrEmpty(folder), $"{Variable} does not name the folder of reference data.");
        return Path.Combine(folder, file);
    }
}
