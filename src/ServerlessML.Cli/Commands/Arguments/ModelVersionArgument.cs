using System.CommandLine;
using System.Globalization;
using ServerlessML.Cli.Hosting;
using ServerlessML.Cli.Notices;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Commands.Arguments;

/// <summary>The argument <c>MODEL[@VERSION]</c>.</summary>
internal sealed class ModelVersionArgument : Argument<string>
{
    public ModelVersionArgument()
        : base("MODEL") => Description = "A model for its live version, or MODEL@VERSION.";

    /// <summary>Looks the version up in the call's store.</summary>
    public async Task<(ModelName Model, StoredVersion Version)> ResolveAsync(
        ParseResult parsed, CancellationToken cancellation)
    {
        var text = parsed.GetRequiredValue(this);
        var registry = Connections.From(parsed).OpenRegistry();
        if (InputFiles.HasDataExtension(text) && !await IsModelAsync(registry, text, cancellation))
        {
            throw new InputException(PathErrors.FileInPlaceOfModel(parsed.CommandResult.Command.Name, text));
        }

        var (model, number) = Split(text);
        return (model, await registry.GetVersionAsync(model, number, cancellation));
    }

    private static async Task<bool> IsModelAsync(ModelRegistry registry, string text, CancellationToken cancellation) =>
        ModelName.TryParse(text, out var model) && await registry.FindAsync(model, cancellation) is not null;

    private static (ModelName Model, int? Version) Split(string text) => text.Split('@', 2) switch
    {
        [var name] => (ModelName.Parse(name), null),
        [var name, var version] when int.TryParse(version, CultureInfo.InvariantCulture, out var number) =>
            (ModelName.Parse(name), number),
        _ => throw new InputException(CommandErrors.VersionNotANumber(text)),
    };
}
