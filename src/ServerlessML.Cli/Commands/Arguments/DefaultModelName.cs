using System.Text;
using System.Text.RegularExpressions;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Cli.Commands.Arguments;

/// <summary>Names a model after its file: <c>Sales 2025 (final).csv.gz</c> gives <c>Sales-2025-final</c>.</summary>
internal static partial class DefaultModelName
{
    /// <returns>Null when too little of the file's name can be used.</returns>
    public static ModelName? Of(string path)
    {
        var stem = Extensions().Replace(Path.GetFileName(path), "");
        var unaccented = Accents().Replace(stem.Normalize(NormalizationForm.FormD), "");

        // Without its letters, one name in another script would be like the next.
        if (unaccented.Any(char.IsLetter) && !unaccented.Any(char.IsAsciiLetter))
        {
            return null;
        }

        var dashed = Unusable().Replace(unaccented, "-").TrimStart('-', '_', '.');
        var text = dashed[..Math.Min(dashed.Length, ModelName.MaxLength)].TrimEnd('-', '_', '.');
        return ModelName.TryParse(text, out var name) ? name : null;
    }

    [GeneratedRegex(@"(\.[a-z]{2,7})?(\.(gz|zip))?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Extensions();

    [GeneratedRegex(@"\p{Mn}")]
    private static partial Regex Accents();

    [GeneratedRegex("[^A-Za-z0-9_.]+")]
    private static partial Regex Unusable();
}
