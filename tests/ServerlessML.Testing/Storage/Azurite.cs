using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace ServerlessML.Testing.Storage;

/// <summary>The Azure Storage emulator, in memory and on free ports, with an empty account for each test.</summary>
internal sealed partial class Azurite : IDisposable
{
    private const int Accounts = 200;

    private static readonly string Folder = Repository.PathOf("tests/azurite");

    private readonly ChildProcess _process;
    private int _accountsTaken;

    private Azurite(ChildProcess process) => _process = process;

    public static bool CanRun { get; } = (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator)
        .Any(folder => File.Exists(Path.Combine(folder, OperatingSystem.IsWindows() ? "node.exe" : "node")));

    public static async Task<Azurite> StartAsync()
    {
        await InstallAsync();
        var start = new ProcessStartInfo("node") { WorkingDirectory = Folder };
        string[] arguments =
        [
            "--require", "./exit-with-parent.js", "node_modules/azurite/dist/src/azurite.js",
            "--inMemoryPersistence", "--silent", "--skipApiVersionCheck", "--disableTelemetry",
            "--blobHost", "127.0.0.1", "--queueHost", "127.0.0.1", "--tableHost", "127.0.0.1",
            "--blobPort", "0", "--queuePort", "0", "--tablePort", "0",
        ];
        Array.ForEach(arguments, start.ArgumentList.Add);
        start.Environment["AZURITE_ACCOUNTS"] = string.Join(
            ';', Enumerable.Range(1, Accounts).Select(number => $"account{number}:{StorageAccount.Key}"));

        var process = new ChildProcess(start);
        await process.WaitForAsync("Table service is successfully listening");
        return new Azurite(process);
    }

    public StorageAccount NewAccount()
    {
        var number = Interlocked.Increment(ref _accountsTaken);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(number, Accounts);
        var ports = Listening().Matches(_process.Output).ToDictionary(
            match => match.Groups[1].Value, match => int.Parse(match.Groups[2].Value, CultureInfo.InvariantCulture));
        return new StorageAccount($"account{number}", ports["Blob"], ports["Queue"], ports["Table"]);
    }

    public void Dispose() => _process.Dispose();

    private static async Task InstallAsync()
    {
        // npm writes this file last, so an install that was cut short is made again.
        var installed = File.GetLastWriteTimeUtc(Path.Combine(Folder, "node_modules", ".package-lock.json"));
        if (installed >= File.GetLastWriteTimeUtc(Path.Combine(Folder, "package-lock.json")))
        {
            return;
        }

        var start = OperatingSystem.IsWindows() ? new ProcessStartInfo("cmd", "/c npm ci") : new("npm", "ci");
        start.WorkingDirectory = Folder;
        using var npm = new ChildProcess(start);
        if (await npm.FinishAsync() != 0)
        {
            throw new InvalidOperationException($"`npm ci` failed in {Folder}:\n{npm.Transcript}");
        }
    }

    [GeneratedRegex(@"(\w+) service is successfully listening at http://127\.0\.0\.1:(\d+)")]
    private static partial Regex Listening();
}
