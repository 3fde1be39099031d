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
        var (model, number) = Split(parsed.GetRequiredValue(this));
        var registry = Connections.From(parsed).OpenRegistry();
        return (model, await registry.GetVersionAsync(model, number, cancellation));
    }

    private static (ModelName Model, int? Version) Split(string text) => text.Split('@', 2) switch
    {
        [var name] => (ModelName.Parse(name), null),
        [var name, var version] when int.TryParse(version, CultureInfo.InvariantCulture, out var number) =>
            (ModelName.Parse(name), number),
        _ => throw new InputException(CommandErrors.VersionNotANumber(text)),
    };
}
