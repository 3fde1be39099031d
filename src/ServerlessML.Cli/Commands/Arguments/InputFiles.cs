using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Cli.Commands.Arguments;

/// <summary>The files that a command names. <c>-</c> is standard input.</summary>
internal sealed class InputFiles(Terminal terminal) : IDisposable
{
    public const string StandardInput = "-";

    private DirectoryInfo? _copies;

    public Stream Open(string path) => path == StandardInput ? terminal.Input : LocalFile.Open(path);

    /// <summary>A path that can be read more than once, for which a pipe is copied.</summary>
    public string MakeSeekable(string path)
    {
        using var source = Open(path);
        if (source.CanSeek && path != StandardInput)
        {
            return path;
        }

        _copies ??= Directory.CreateTempSubdirectory("serverlessml-");
        var copy = Path.Combine(_copies.FullName, path == StandardInput ? "stdin" : Path.GetFileName(path));
        using var target = File.Create(copy);
        source.CopyTo(target);
        return copy;
    }

    /// <summary>A recipe's file, or else the shipped recipe of that name.</summary>
    public byte[] ReadRecipe(string fileOrName)
    {
        if (File.Exists(fileOrName) || fileOrName == StandardInput)
        {
            return File.ReadAllBytes(MakeSeekable(fileOrName));
        }

        return ShippedRecipes.Find(fileOrName)
            ?? throw new InputException(PathErrors.UnknownRecipe(fileOrName, [.. ShippedRecipes.Names]));
    }

    /// <summary>For catching a table that stands in another argument's place.</summary>
    public static bool HasTableExtension(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".CSV" or ".TSV" or ".XLSX" or ".PARQUET";

    /// <summary>
    /// Expands <c>*</c> and <c>?</c> in file names, which the shells of Windows leave to the program.
    /// </summary>
    public static IEnumerable<string> Expand(IEnumerable<string> paths) => paths.SelectMany(ExpandWildcards);

    public void Dispose() => _copies?.Delete(recursive: true);

    private static IEnumerable<string> ExpandWildcards(string path)
    {
        var folder = Path.GetDirectoryName(path) is { Length: > 0 } named ? named : ".";
        var isPattern = path.AsSpan().ContainsAny('*', '?') && !File.Exists(path);
        if (!isPattern || !Directory.Exists(folder))
        {
            return [path];
        }

        // A pattern without a match is kept, so that the error names it.
        var matches = Directory.GetFiles(folder, Path.GetFileName(path));
        return matches.Order(StringComparer.Ordinal).DefaultIfEmpty(path);
    }
}
