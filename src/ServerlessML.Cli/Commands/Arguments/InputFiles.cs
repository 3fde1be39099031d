using System.Text.RegularExpressions;
using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Pipeline.Drops;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Reading;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Cli.Commands.Arguments;

/// <summary>The files that a command names. <c>-</c> is standard input.</summary>
internal sealed partial class InputFiles(Terminal terminal) : IDisposable
{
    public const string StandardInput = "-";

    /// <summary>What messages call standard input.</summary>
    public const string StandardInputName = "stdin";

    private readonly Dictionary<string, string> _copies = [];
    private DirectoryInfo? _temporaryFolder;

    public Stream Open(string path) => path == StandardInput ? terminal.Input : LocalFile.Open(path);

    /// <summary>A path that can be read more than once, for which a pipe is copied.</summary>
    public string MakeSeekable(string path)
    {
        if (_copies.TryGetValue(path, out var earlierCopy))
        {
            return earlierCopy;
        }

        using var source = Open(path);
        if (source.CanSeek && path != StandardInput)
        {
            return path;
        }

        // A copy keeps the pipe's name for messages, and two pipes may share one, so each gets its own folder.
        _temporaryFolder ??= Directory.CreateTempSubdirectory("serverlessml-");
        var folder = _temporaryFolder.CreateSubdirectory($"{_copies.Count + 1}");
        var name = path == StandardInput ? StandardInputName : Path.GetFileName(path);
        var copy = Path.Combine(folder.FullName, name);
        using var target = File.Create(copy);
        source.CopyTo(target);
        _copies.Add(path, copy);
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

    /// <summary>Whether this is a <c>.json</c> file that holds no rows.</summary>
    public static bool IsRecipeFile(string path)
    {
        if (!DropFolder.IsRecipe(path) || !File.Exists(path))
        {
            return false;
        }

        using var json = LocalFile.Open(path);
        return !json.CanSeek || !JsonRows.AreIn(json);
    }

    /// <summary>For catching a table that stands in the place of messages.</summary>
    public static bool HasTableExtension(string path) => TableExtension().IsMatch(path);

    /// <summary>For catching a table, or JSON Lines, that stands in the place of a name or an output.</summary>
    public static bool HasDataExtension(string path) => HasTableExtension(path) || JsonLinesExtension().IsMatch(path);

    /// <summary>
    /// Expands <c>*</c> and <c>?</c> in file names, which the shells of Windows leave to the program.
    /// </summary>
    public static IEnumerable<string> Expand(IEnumerable<string> paths) => paths.SelectMany(ExpandWildcards);

    public void Dispose() => _temporaryFolder?.Delete(recursive: true);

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

    [GeneratedRegex(@"\.(csv|tsv|xlsx|parquet)(\.gz|\.zip)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex TableExtension();

    [GeneratedRegex(@"\.jsonl(\.gz|\.zip)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex JsonLinesExtension();
}
