using ServerlessML.Pipeline.Registry;

namespace ServerlessML.Cli.Tests.Compatibility;

/// <summary>
/// The commands, arguments, options, JSON fields and CSV columns of each release, which every later one must keep.
/// A released list is never changed.
/// </summary>
public sealed class ReleasedInterfaceTests : IDisposable
{
    private static readonly string Lists = Repository.PathOf("tests/ServerlessML.Cli.Tests/Compatibility/interfaces");

    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Fact]
    public async Task All_that_a_release_had_still_exists()
    {
        var current = await InterfaceProbe.ListAsync(_tool);

        var gone = Directory.GetFiles(Lists, "*.txt").SelectMany(File.ReadLines).Except(current).ToList();
        Assert.True(gone.Count == 0, $"These were released, and are gone:\n{string.Join('\n', gone)}");
    }

    [Fact]
    public async Task This_release_has_a_list()
    {
        var path = Path.Combine(Lists, $"{VersionRecord.ThisProduct}.txt");
        if (!File.Exists(path))
        {
            File.WriteAllLines(path, await InterfaceProbe.ListAsync(_tool));
            Assert.Fail($"It had none, so {path} has been written. Commit it.");
        }

        Assert.Contains("help: command train", File.ReadLines(path));
    }
}
