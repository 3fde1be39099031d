using System.Text;
using System.Text.Json;

namespace ServerlessML.Cli.Tests.Commands;

public sealed class CaseCommandTests : IAsyncLifetime
{
    private static readonly string Messages =
        $"{Tickets.Message("007")}\n{Tickets.Message("calm", Tickets.CalmData)}\n{Tickets.Message("empty", "{}")}\n";

    private readonly Tool _tool = new();

    public async ValueTask InitializeAsync() => (await _tool.TrainTicketsAsync(null, "--review")).Succeeded();

    public ValueTask DisposeAsync()
    {
        _tool.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task Score_keeps_cases_only_when_asked_and_cases_lists_them()
    {
        var plain = await _tool.PipeAsync(Messages, "score");
        Assert.Empty(await CasesAsync());
        Assert.False(Directory.Exists(Path.Combine(_tool.Store, "cases")));

        var recorded = await RecordAsync(Messages);

        var open = await CasesAsync("--open");
        Assert.Equal(plain.Lines, recorded.Lines);
        Assert.Equal(["empty open", "calm passed", "007 open"], await StatesAsync());
        Assert.Equal(["empty", "007"], open.Select(found => found.Text("id")));
        Assert.Equal(recorded.JsonLines[0].Number("probability"), open[1].Number("probability"));
        Assert.Equal((true, false, ""), (open[1].Is("escalate"), open[1].Is("audit"), $"{open[1].At("label")}"));
        Assert.Equal("total outage here", open[1].Text("data.note"));
        Assert.NotEmpty(open[1].Items("reasons"));
        Assert.Equal("noUsableValue", open[0].Text("errorCode"));
        var table = await _tool.RunAsync("cases", "tickets", "--limit", "2");
        Assert.Matches(@"calm .* passed", table.Out);
        Assert.Contains("There are more", table.Error);
    }

    [Fact]
    public async Task Messages_without_ids_keep_theirs_when_a_file_grows_and_share_none_with_another_file()
    {
        var urgent = $$"""{"model": "tickets", "data": {{Tickets.UrgentData}}}""" + "\n";
        var calm = $$"""{"model": "tickets", "data": {{Tickets.CalmData}}}""" + "\n";

        Ran[] runs =
            [await RecordAsync(urgent + calm), await RecordAsync(urgent + calm + calm), await RecordAsync(calm + calm)];

        var shown = runs.SelectMany(run => run.JsonLines).Select(result => result.Text("id")).Distinct().ToList();
        Assert.Equal(5, shown.Count);
        Assert.Equal(shown, (await CasesAsync()).Select(found => found.Text("id")).Reverse());
    }

    [Fact]
    public async Task Another_message_under_a_passed_case_s_id_opens_it_even_if_it_cannot_be_scored()
    {
        await RecordAsync(Tickets.Message("same", Tickets.CalmData));

        await RecordAsync(Tickets.Message("same", "{}"));

        Assert.Equal(["same open"], await StatesAsync());
    }

    [Fact]
    public async Task Processes_that_record_at_once_lose_nothing()
    {
        var files = Enumerable.Range(0, 3).Select(file => _tool.Folder.Write(
            $"{file}.jsonl",
            string.Join('\n', Enumerable.Range(file * 1000, 2000).Select(number => Tickets.Message($"m{number}")))));

        await Task.WhenAll(files.Select(async file =>
        {
            using var process = new ChildProcess(_tool.StartInfo("score", "--record", file));
            Assert.Equal((0, ""), (await process.FinishAsync(), process.Errors));
        }));

        Assert.Equal(4000, (await CasesAsync()).Length);
    }

    [Fact]
    public async Task Cases_wait_while_the_database_is_away_and_the_command_fails_if_they_cannot()
    {
        var database = _tool.Folder.Write(".serverlessml/cases", "");
        var spool = _tool.Folder.Write(".serverlessml/messages", "");
        Assert.Equal(CommandLine.Failure, (await _tool.PipeAsync(Messages, "score", "--record")).ExitCode);
        File.Delete(spool);

        Assert.Contains("they wait in the store", (await RecordAsync(Messages)).Error);

        File.Delete(database);
        Assert.Equal(3, (await CasesAsync()).Length);
    }

    [Theory]
    [InlineData("utf-8", "ID;Model;Label;By;Note\r\n007;tickets;URGENT;Zoë;\"a;b\"\r\n")]
    [InlineData("utf-16", "note\tlabel\tid\tmodel\tby\na;b\turgent\t007\ttickets\tZoë\n")]
    [InlineData("utf-8", """{"id": "007", "model": "tickets", "label": "urgent", "by": "Zoë", "note": "a;b"}""")]
    [InlineData("utf-16", """[{"Id": "007", "Model": "tickets", "Label": "urgent", "By": "Zoë", "Note": "a;b"}]""")]
    public async Task Outcomes_come_as_json_or_a_table(string encoding, string content)
    {
        await RecordAsync(Messages);
        var file = _tool.Folder.PathOf("outcomes.txt");
        File.WriteAllText(file, content, Encoding.GetEncoding(encoding));

        Assert.Equal(["Stored 1 outcome: 1 new."], (await _tool.RunAsync("outcomes", file)).Lines);

        var outcome = Assert.Single((await CasesAsync())[^1].Items("outcomes"));
        Assert.Equal(("urgent", "Zoë", "a;b"), (outcome.Text("label"), outcome.Text("by"), outcome.Text("note")));
    }

    [Fact]
    public async Task Refused_outcomes_are_named_by_line_and_the_rest_are_kept()
    {
        await RecordAsync(Messages);
        const string Table = """
            id,model,label
            007,tickets,routine
            calm,tickets,urgnet
            calm,tikets,urgent
            ,tickets,urgent
            007,tickets,urgent
            007,tickets,urgent
            later,tickets,urgent
            calm,tickets,urgent,surplus
            """;

        var ran = await _tool.PipeAsync(Table, "outcomes", "-");

        Assert.Equal(CommandLine.WrongInput, ran.ExitCode);
        Assert.Equal(
            "Stored 4 outcomes: 1 new, 1 corrected, 1 already known, 1 waiting for a case with that "
            + "id.", ran.Out.Trim());
        Assert.Matches("line 3: The label .urgnet. is no class of 'tickets', which has .routine.*urgent", ran.Error);
        Assert.Contains("line 4: There is no model 'tikets'", ran.Error);
        Assert.Contains("line 5: It has no id.", ran.Error);
        Assert.Contains("line 9: The row cannot be read", ran.Error);
        await RecordAsync(Tickets.Message("later"));
        Assert.Equal(["later closed", "empty open", "calm passed", "007 closed"], await StatesAsync());
    }

    [Fact]
    public async Task A_cause_that_many_outcomes_share_is_told_once()
    {
        var outcomes = Enumerable.Range(0, 200).Select(id => Tickets.Outcome($"{id}", "urgent", model: "absent"));

        var ran = await _tool.PipeAsync(string.Join('\n', outcomes), "outcomes", "-");

        Assert.Matches(
            "^error: stdin, lines 1, 2, .* and 192 more: There is no model .*\nerror: Refused 200 outcomes.\n$",
            ran.Error);
    }

    [Fact]
    public async Task Json_lines_under_a_comment_or_a_code_fence_are_still_read()
    {
        await RecordAsync(Messages);

        var ran = await _tool.PipeAsync($"# Monday\n```json\n{Tickets.Outcome("007", "urgent")}\n", "outcomes", "-");

        Assert.Equal("Stored 1 outcome: 1 new.", ran.Out.Trim());
        Assert.Contains("lines 1, 2: It is not valid JSON", ran.Error);
    }

    [Fact]
    public async Task A_table_without_labels_and_a_model_without_review_are_told_so()
    {
        (await _tool.PipeAsync("id,model,verdict\na,tickets,urgent\n", "outcomes", "-")).Refused("no column 'label'");
        (await _tool.TrainTicketsAsync()).Succeeded();

        var outcomes = await _tool.PipeAsync(Tickets.Outcome("a", "urgent"), "outcomes", "-");

        Assert.Contains("line 1: The live version of 'tickets' has no review", outcomes.Error);
        Assert.Contains("has no review", (await RecordAsync(Messages)).Error);
        Assert.False(Directory.Exists(Path.Combine(_tool.Store, "cases")));
    }

    [Fact]
    public async Task Forget_erases_one_case_and_says_when_there_is_none()
    {
        await RecordAsync(Messages);

        (await _tool.RunAsync("forget", "tickets", "007")).Succeeded();

        Assert.Equal(["empty open", "calm passed"], await StatesAsync());
        Assert.DoesNotContain(
            Directory.GetFiles(Path.Combine(_tool.Store, "cases")), file => File.ReadAllText(file).Contains("outage"));
        (await _tool.RunAsync("forget", "tickets", "007")).Refused("has no case");
        (await _tool.RunAsync("forget", "tikets", "calm")).Refused("no model");
    }

    private async Task<Ran> RecordAsync(string messages) =>
        (await _tool.PipeAsync(messages, "score", "--record")).Succeeded();

    private async Task<JsonElement[]> CasesAsync(params string[] options) =>
        [.. (await _tool.RunAsync(["cases", "tickets", "--json", .. options])).Json.EnumerateArray()];

    private async Task<IEnumerable<string>> StatesAsync() =>
        (await CasesAsync()).Select(found => $"{found.Text("id")} {found.Text("state")}");
}
