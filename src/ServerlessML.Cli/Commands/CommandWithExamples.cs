using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace ServerlessML.Cli.Commands;

/// <param name="examples">Each is what follows <c>serverlessml</c> on a command line.</param>
internal sealed class CommandWithExamples(string name, string description, params string[] examples)
    : Command(name, description)
{
    public IReadOnlyList<string> Examples => examples;

    /// <summary>The standard help, and then the examples.</summary>
    internal sealed class Help(HelpAction standard) : SynchronousCommandLineAction
    {
        private const int MinWidth = 80;

        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            standard.MaxWidth = Console.IsOutputRedirected ? MinWidth : Math.Max(MinWidth, Console.WindowWidth);
            var configuration = parseResult.InvocationConfiguration;
            var output = configuration.Output;
            using var page = new StringWriter();
            configuration.Output = page;
            var exitCode = standard.Invoke(parseResult);
            configuration.Output = output;

            var command = (CommandWithExamples)parseResult.CommandResult.Command;
            output.Write(command.Subcommands.Aggregate(page.ToString(), MarkOptionalArgument));
            output.WriteLine("Examples:");
            foreach (var example in command.Examples)
            {
                output.WriteLine($"  serverlessml {example}");
            }

            return exitCode;
        }

        // The standard list of commands shows every argument as required, and has no setting for that.
        private static string MarkOptionalArgument(string page, Command listed) =>
            listed.Arguments is [{ Arity.MinimumNumberOfValues: 0, Name: var argument }]
                ? page.Replace($"{listed.Name} <{argument}>", $"{listed.Name} [{argument}]", StringComparison.Ordinal)
                : page;
    }
}
