using System.Diagnostics;
using System.Text;
using ServerlessML.Pipeline.Queues;

namespace ServerlessML.Cli.Tests.Commands;

public sealed class QueueCommandTests : IDisposable
{
    private const string Escalation = """{"id":"m-1","model":"chat","probability":0.81,"""
        + """ "reasons":[{"feature":"chat","value":"alone","effect":0.4}],"data":{"chat":"so [b]alone\u001b[2J"}}""";

    private readonly Tool _tool = new();

    private FolderBus Bus => new(_tool.Store, TimeProvider.System);

    public void Dispose() => _tool.Dispose();

    [Theory]
    [InlineData("A\nA\n", 2)]
    [InlineData("[A, A, A]", 3)]
    [InlineData("[\n  A,\n  A\n]\n", 2)]
    [InlineData("", 0)]
    public async Task Send_queues_every_message_of_a_file(string layout, int count)
    {
        var ran = await _tool.PipeAsync(layout.Replace("A", Tickets.Message("m")), "send", "-");

        Assert.Equal([$"Sent {count} messages."], ran.Lines);
        Assert.Equal(Enumerable.Repeat(Tickets.Message("m"), count), await IncomingAsync());
    }

    [Fact]
    public async Task Send_passes_a_faulty_message_on_and_names_the_line_of_one_too_large()
    {
        var ran = await _tool.PipeAsync($"not json\n{new string('x', 2 << 20)}\n{Tickets.Message("m")}", "send", "-");

        Assert.Equal(2, ran.ExitCode);
        Assert.Matches("warning: .*line 1.*\nerror: .*line 2: not sent", ran.Error);
        Assert.Equal(["not json", Tickets.Message("m")], await IncomingAsync());
    }

    [Fact]
    public async Task Escalations_stay_queued_until_they_are_removed()
    {
        await EscalateAsync(Escalation);

        Assert.Equal([Escalation], (await _tool.RunAsync("escalations")).Lines);
        Assert.Equal([Escalation], (await _tool.RunAsync("escalations", "--remove")).Lines);
        Assert.Empty((await _tool.RunAsync("escalations")).Lines);
    }

    [Fact]
    public async Task An_escalation_that_nobody_reads_is_not_removed()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "A broken pipe is noticed on Linux and macOS only.");
        var start = _tool.StartInfo("escalations", "--remove", "--follow");
        start.RedirectStandardOutput = start.RedirectStandardError = true;
        using var process = Process.Start(start)!;
        try
        {
            process.StandardOutput.Close();
            await EscalateAsync(Escalation);
            await Eventually.TrueAsync(() => process.HasExited, "the command gives up");
        }
        finally
        {
            process.Kill();
        }

        Assert.Equal(CommandLine.Failure, process.ExitCode);
        Assert.Equal([Escalation], (await _tool.RunAsync("escalations")).Lines);
    }

    [Fact]
    public async Task In_a_window_an_escalation_is_put_in_words_and_a_foreign_one_is_still_shown()
    {
        await EscalateAsync(Escalation);
        await EscalateAsync("from elsewhere");
        _tool.Width = 100;

        Assert.Equal(
            [
                "m-1 (chat): probability 0.810",
                "  chat: so [b]alone\uFFFD[2J",
                "  Why: chat \"alone\" (+0.40)",
                "from elsewhere",
            ],
            (await _tool.RunAsync("escalations")).Lines);
    }

    [Theory]
    [InlineData("page.csv", "<!DOCTYPE html><html></html>")]
    [InlineData("recipe.json", """{"taget": "label"}""")]
    public async Task Drop_takes_all_of_its_files_or_none(string name, string content)
    {
        var good = _tool.Folder.Write("good.csv", Tickets.Csv());

        (await _tool.RunAsync("drop", "tickets", good, _tool.Folder.Write(name, content))).Refused(name);

        Assert.False(Directory.Exists(_tool.Store));
    }

    [Fact]
    public async Task A_table_in_the_place_of_messages_or_of_a_model_is_refused()
    {
        var table = _tool.Folder.Write("rows.csv", Tickets.Csv());

        (await _tool.RunAsync("send", table)).Refused("use predict");
        (await _tool.RunAsync("drop", "first.csv", table)).Refused("Name the model first");
    }

    [Fact]
    public async Task Drop_takes_a_shipped_recipe_by_name()
    {
        (await _tool.RunAsync("drop", "fire", "fire-calls")).Succeeded();

        Assert.Equal(
            File.ReadAllText(Repository.PathOf("data/recipes/fire-calls.json")),
            File.ReadAllText(Path.Combine(_tool.Store, "drops/fire/recipe.json")));
    }

    private Task EscalateAsync(string body) =>
        Bus.SendAsync(QueueNames.Escalations, [new(body, Encoding.UTF8.GetBytes(body))], CancellationToken.None);

    private async Task<List<string>> IncomingAsync() => await Bus
        .PeekAsync(QueueNames.Incoming, follow: false, CancellationToken.None)
        .Select(message => Encoding.UTF8.GetString(message.Body.Span)).ToListAsync();
}
