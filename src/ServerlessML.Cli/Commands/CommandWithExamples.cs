using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace ServerlessML.Cli.Commands;

/// <param name="examples">Each is what follows <c>serverlessml</c> on a command line.</param>
internal sealed class CommandWithExamples(string name, string description, params string[] examples)
    : Command(name, description)
{
    public IReadOnlyList<string> Examples => examples;

    /// <summary>The usual help, and then the examples.</summary>
    internal sealed class Help(HelpAction usual) : SynchronousCommandLineAction
    {
        private const int Width = 80;

        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            usual.MaxWidth = Console.IsOutputRedirected ? Width : Math.Max(Width, Console.WindowWidth);
            var exitCode = usual.Invoke(parseResult);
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
