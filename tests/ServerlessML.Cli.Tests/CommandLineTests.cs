using System.CommandLine.Parsing;
using ServerlessML.Cli.Commands;
using ServerlessML.Cli.Output;

namespace ServerlessML.Cli.Tests;

public sealed class CommandLineTests : IDisposable
{
    private readonly Tool _tool = new();

    public void Dispose() => _tool.Dispose();

    [Theory]
    [InlineData("trian", "Did you mean 'train'?")]
    [InlineData("train a.csv --name m --tagret y", "Did you mean '--target'?")]
    [InlineData("report m", "'models MODEL' prints the path")]
    [InlineData("train a.csv --model m", "Did you mean '--name'?")]
    [InlineData("train m a.csv", "train FILE --name m")]
    [InlineData("train a.csv --recall 90", "--recall: escalate.recall: must be")]
    [InlineData("train a.csv --recall 90%", "such as 0.9 for 90%")]
    [InlineData("train a.csv --learner xgboost", "--learner: learners: There is no learner")]
    [InlineData("predict data/a.csv m", "Name the model first: predict MODEL FILE")]
    [InlineData("score m a.jsonl", "For example: serverlessml score < messages.jsonl")]
    [InlineData("backtest a.csv --from 2024", "--recipe is missing: A recipe's file, such as 'init FILE' prints")]
    [InlineData("backtest a.csv --from 2024 --recipe fire-calls --audit 10", "--audit: review.audit: must be")]
    [InlineData("train -", "--name")]
    [InlineData("delete m --yes", "no model 'm'")]
    [InlineData("train --name m", "FILE is missing")]
    [InlineData("train a.csv --name m --folds many", "--folds takes a whole number, not 'many'")]
    [InlineData("train a.csv --name m --test-fraction half", "--test-fraction takes a number")]
    [InlineData("backtest a.csv --recipe r --from 2024 --every 7", "one of year, quarter, month, week, day, not '7'")]
    [InlineData("backtest a.csv --recipe r --from 2024 --every weekly", "--every takes one of")]
    [InlineData("train missing.csv --name m", "no file 'missing.csv'")]
    [InlineData("train . --name m", "is a folder")]
    [InlineData("train a.csv --name ../m", "cannot name a model")]
    [InlineData("drop ../m a.csv", "cannot name a model")]
    [InlineData("drop a.csv.gz b.csv.gz", "Name the model first")]
    [InlineData("drop a.jsonl b.jsonl", "Name the model first")]
    [InlineData("predict m@latest a.csv", "number after the @")]
    [InlineData("predict m a.csv", "no model 'm'")]
    [InlineData("promote m two", "VERSION takes a whole number")]
    [InlineData("promote m 1", "no model 'm'")]
    [InlineData("rollback m", "no model 'm'")]
    [InlineData("models m --json", "no model 'm'")]
    [InlineData("runs ../models", "no run")]
    [InlineData("send missing.jsonl", "no file")]
    public async Task A_wrong_call_gets_a_plain_message_and_leaves_no_store_behind(string call, string cause)
    {
        (await _tool.RunAsync(call.Split(' '))).Refused(cause);

        Assert.False(Directory.Exists(_tool.Store));
    }

    [Theory]
    [InlineData("profile", "rows.txt")]
    [InlineData("profile", "other.csv")]
    [InlineData("backtest --from 2024 --recipe fire-calls", "rows.txt")]
    [InlineData("backtest --from 2024 --recipe fire-calls", "other.csv.gz")]
    [InlineData("backtest --from 2024 --recipe fire-calls", "other.jsonl")]
    public async Task A_page_overwrites_neither_an_input_nor_another_table(string call, string pageName)
    {
        var rows = _tool.Folder.Write("rows.txt", Tickets.Csv());
        var page = _tool.Folder.Write(pageName, Tickets.Csv());

        (await _tool.RunAsync([.. call.Split(' '), rows, "--html", page])).Refused("would overwrite your data");

        Assert.Equal(Tickets.Csv(), File.ReadAllText(page));
    }

    [Fact]
    public async Task Score_on_a_table_points_to_predict()
    {
        var ran = await _tool.RunAsync("score", _tool.Folder.Write("rows.csv", "a,b\n1,2\n"));

        Assert.Contains("score takes JSON Lines. To score its rows, use predict.", ran.Succeeded().Error);
    }

    [Fact]
    public async Task A_connection_string_in_the_wrong_place_is_not_repeated()
    {
        var ran = await _tool.RunAsync("send", "AccountName=a;AccountKey=c2VjcmV0;EndpointSuffix=invalid");

        ran.Refused("AccountKey=***");
        Assert.DoesNotContain("c2VjcmV0", ran.Error);
    }

    [Fact]
    public async Task Anything_but_wrong_input_is_exit_code_1_without_a_stack_trace()
    {
        _tool.Folder.Write(".serverlessml/models/m/catalog.json", """{"format": 99}""");

        var ran = await _tool.RunAsync("models");

        Assert.Equal(1, ran.ExitCode);
        Assert.Matches("^error: .* later release .*\n$", ran.Error);
    }

    [Fact]
    public async Task Every_command_s_help_has_examples_and_every_example_is_a_valid_call()
    {
        var root = CommandLine.CreateRoot(new Terminal(Stream.Null, Stream.Null, Stream.Null));
        foreach (var command in root.Subcommands.Append(root).Cast<CommandWithExamples>())
        {
            var help = await _tool.RunAsync(command == root ? ["--help"] : [command.Name, "--help"]);

            Assert.Contains($"serverlessml {command.Examples[0]}", help.Succeeded().Out);
            Assert.All(command.Examples, example =>
            {
                var words = CommandLineParser.SplitCommandLine(example).TakeWhile(word => word[0] is not ('<' or '>'));
                Assert.Null(UsageChecker.FindError(root.Parse([.. words])));
            });
        }
    }

    [Fact]
    public async Task The_list_of_commands_shows_which_arguments_are_optional()
    {
        var help = (await _tool.RunAsync("help")).Succeeded().Out;

        Assert.Contains("runs [ID]", help);
        Assert.Contains("cases <MODEL>", help);
    }

    [Theory]
    [InlineData("runs")]
    [InlineData("models")]
    public async Task An_empty_store_is_an_empty_list(string command) =>
        Assert.Equal(0, (await _tool.RunAsync(command, "--json")).Json.GetArrayLength());
}
