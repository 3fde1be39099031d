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
            var exitCode = standard.Invoke(parseResult);
            if (parseResult.CommandResult.Command is CommandWithExamples command)
            {
                var output = parseResult.InvocationConfiguration.Output;
                output.WriteLine("Examples:");
                foreach (var example in command.Examples)
                {
                    output.WriteLine($"  serverlessml {example}");
                }
            }

            return exitCode;
        }
    }
}
