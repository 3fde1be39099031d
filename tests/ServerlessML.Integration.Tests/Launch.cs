using System.Diagnostics;

namespace ServerlessML.Integration.Tests;

internal static class Launch
{
    private static readonly string[] OwnSettings =
        ["SERVERLESSML_", "APPLICATIONINSIGHTS_", "OTEL_", "AZURE_", "AzureWebJobs", "ServiceBus"];

    /// <summary>Starts a program with these settings, and none that lead to the developer's own Azure.</summary>
    public static ChildProcess Program(
        string program, IEnumerable<string> arguments, params IEnumerable<(string Name, string? Value)> settings)
    {
        var start = new ProcessStartInfo(program, arguments);
        foreach (var name in start.Environment.Keys.ToList())
        {
            if (OwnSettings.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)))
            {
                start.Environment.Remove(name);
            }
        }

        // A worker takes one activity for each core, which some tests count on.
        start.Environment["DOTNET_PROCESSOR_COUNT"] = "2";
        foreach (var (name, value) in settings)
        {
            start.Environment[name] = value;
        }

        return new ChildProcess(start);
    }
}
