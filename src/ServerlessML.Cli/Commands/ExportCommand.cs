using System.CommandLine;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Output;
using ServerlessML.Scoring.Models;

namespace ServerlessML.Cli.Commands;

internal static class ExportCommand
{
    private const string StandardOutput = "-";

    public static Command Create(Terminal terminal)
    {
        var model = new ModelVersionArgument();
        var file = new Argument<string>("FILE") { Description = "Where to write it; - for standard output." };
        var command = new CommandWithExamples(
            "export",
            "Write a model to one file, for the ServerlessML.Scoring library.",
            "export heart heart.model",
            "export heart@2 heart.model")
        {
            model, file,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var (name, version) = await model.ResolveAsync(parsed, cancellation);
            var number = version.Entry.Version;
            var exported = new ModelFile(name.ToString(), number, await version.LoadModelAsync(cancellation));
            var path = parsed.GetRequiredValue(file);
            if (path == StandardOutput)
            {
                terminal.CheckedOutput.Write(exported.ToBytes());
                return;
            }

            // predict has the same arguments but reads its FILE, so a table is easily named here.
            OutputFile.CheckPathSparesData(file.Name, path);
            OutputFile.WriteAtomically(path, exported.ToBytes());
            terminal.WriteLine($"Exported version {number} of {name} to {path}.");
        });
        return command;
    }
}
