using System.Text;
using System.Text.Json;

namespace ServerlessML.Cli.Tests.Compatibility;

/// <summary>
/// Uses the tool as a script would, in ways that bring out its optional fields, and lists what it sees.
/// </summary>
internal sealed class InterfaceProbe
{
    private const string RaggedRow = "a,row,with,far,too,many,fields,in,it\n";

    private readonly SortedSet<string> _entries = new(StringComparer.Ordinal);
    private readonly Tool _tool;

    private InterfaceProbe(Tool tool) => _tool = tool;

    public static async Task<IReadOnlyCollection<string>> ListAsync(Tool tool)
    {
        var probe = new InterfaceProbe(tool);
        probe._entries.UnionWith(await HelpPages.ListAsync(tool));
        await probe.TrainAsync();
        await probe.ShowStatusAsync();
        await probe.PredictAsync();
        await probe.ScoreAsync();
        await probe.ReviewAsync();
        return probe._entries;
    }

    private async Task TrainAsync()
    {
        var recipe = Tickets.Recipe.Replace("\"escalate\": {", "\"escalate\": { \"recall\": 0.9,");
        string[] tickets = ["--name", "tickets", "--recipe", _tool.Folder.Write("recipe.json", recipe)];
        await TrainAsync(Tickets.Csv() + RaggedRow, tickets);
        await TrainAsync(Tickets.Csv(batch: 1), [.. tickets, "--learner", "logistic", "--learner", "naive-bayes"]);
        await TrainAsync(Tickets.Csv(), "--name", "classes", "--target", "note", "--learner", "logistic");
        await TrainAsync(Tickets.Csv(), "--name", "numbers", "--target", "Hours Waited", "--learner", "glm");
        (await _tool.PipeAsync("only,a,header\n", "train", "-", "--name", "failed")).Refused("no rows");
        foreach (var model in new[] { "tickets", "classes", "numbers" })
        {
            (await _tool.RunAsync("promote", model, "1")).Succeeded();
        }
    }

    private async Task TrainAsync(string csv, params string[] options) =>
        AddFields("train --json", (await _tool.PipeAsync(csv, ["train", "-", "--json", .. options])).Json);

    private async Task ShowStatusAsync()
    {
        AddFields("models --json", (await _tool.RunAsync("models", "--json")).Json);
        AddFields("models MODEL --json", (await _tool.RunAsync("models", "tickets", "--json")).Json);
        var runs = (await _tool.RunAsync("runs", "--json")).Json;
        AddFields("runs --json", runs);
        foreach (var run in runs.EnumerateArray())
        {
            AddFields("runs ID --json", (await _tool.RunAsync("runs", run.Text("id"), "--json")).Json);
        }

        foreach (var sample in new[] { "fire-calls.csv", "chat-escalation.csv" })
        {
            var csv = File.ReadAllText(Repository.PathOf($"data/samples/{sample}")) + RaggedRow;
            AddFields("profile --json", (await _tool.PipeAsync(csv, "profile", "-", "--json")).Json);
        }
    }

    private async Task PredictAsync()
    {
        foreach (var model in new[] { "tickets", "classes", "numbers" })
        {
            var header = (await _tool.PipeAsync(Tickets.Csv(rows: 5), "predict", model, "-")).Lines[0];
            var columns = header.TrimEnd().Split(',');
            _entries.UnionWith(columns.Select((column, index) => $"predict {model}: column {index + 1} {column}"));
        }
    }

    private async Task ScoreAsync()
    {
        var tooLargeForTheBus = new string('x', 300_000);
        byte[] notUtf8 = [(byte)'{', 0xFF, (byte)'}'];
        string[] escalated =
        [
            Tickets.Message("by-model"),
            Tickets.Message("by-rule", """{"subject": "legal action"}"""),
            Tickets.Message("large", $$"""{"subject": "legal action", "attachment": "{{tooLargeForTheBus}}"}"""),
            Tickets.Message("unscored", model: "unknown"),
        ];
        var lines = escalated.Append(Tickets.Message("number", model: "numbers"));
        var file = _tool.Folder.PathOf("messages.jsonl");
        File.WriteAllBytes(file, [.. Encoding.UTF8.GetBytes(string.Join('\n', lines) + "\n"), .. notUtf8]);

        AddFields("score", (await _tool.RunAsync("score", file)).JsonLines);

        (await _tool.RunAsync("send", file)).Succeeded();
        using var serve = new ChildProcess(_tool.StartInfo("serve"));
        await Eventually.TrueAsync(
            async () => (await _tool.RunAsync("escalations")).Lines.Length > escalated.Length,
            "the messages are escalated");
        AddFields("escalations", (await _tool.RunAsync("escalations")).JsonLines);
    }

    private async Task ReviewAsync()
    {
        await TrainAsync(Tickets.Csv(), "--name", "kept", "--positive", "urgent", "--recall", "0.9", "--review");
        var ids = Enumerable.Range(0, 3).Select(number => $"case-{number}").ToList();
        var messages = string.Join('\n', ids.Select(id => Tickets.Message(id, model: "kept")));
        (await _tool.PipeAsync(messages, "score", "--record")).Succeeded();
        var outcomes = string.Join('\n', ids.Select(id => Tickets.Outcome(id, "urgent", "kept")));
        (await _tool.PipeAsync(outcomes, "outcomes", "-")).Succeeded();

        AddFields("cases --json", (await _tool.RunAsync("cases", "kept", "--json")).Json);
        AddFields("monitor --json", (await _tool.RunAsync("monitor", "kept", "--json")).Json);
        AddFields("evaluate --json", (await _tool.PipeAsync(Tickets.Csv(2), "evaluate", "kept", "-", "--json")).Json);
    }

    private void AddFields(string output, params JsonElement[] documents)
    {
        var fields = documents.SelectMany(document => JsonShape.Fields(document));
        _entries.UnionWith(fields.Select(field => $"{output}: {field}"));
    }
}
