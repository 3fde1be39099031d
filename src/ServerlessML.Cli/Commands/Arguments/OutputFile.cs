using System.Text;
using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Commands.Arguments;

/// <summary>A file that a command writes.</summary>
internal static class OutputFile
{
    /// <summary>Refuses a path that cannot be written, before the work that would fill it.</summary>
    /// <param name="argument">The argument or option that gave the path.</param>
    public static void CheckPath(string argument, string path)
    {
        if (path.Length == 0 || Directory.Exists(path) || !Directory.Exists(FolderOf(path)))
        {
            throw new InputException(PathErrors.InvalidOutputPath(argument, path));
        }
    }

    /// <summary>
    /// As <see cref="CheckPath"/>, and also refuses to replace the user's data. That is an easy slip: in
    /// <c>--html *.csv</c> the page is the first table.
    /// </summary>
    /// <param name="inputs">The files that the command reads, whatever their names.</param>
    public static void CheckPathSparesData(string argument, string path, params IEnumerable<string> inputs)
    {
        CheckPath(argument, path);
        var isInput = inputs.Where(File.Exists).Select(Path.GetFullPath).Contains(Path.GetFullPath(path));
        if (isInput || (InputFiles.HasDataExtension(path) && File.Exists(path)))
        {
            throw new InputException(PathErrors.OutputOverwritesData(argument, path));
        }
    }

    /// <summary>Saves the page that <c>--html</c> asks for, and says so.</summary>
    public static void WritePage(Terminal terminal, string path, string html)
    {
        WriteAtomically(path, Encoding.UTF8.GetBytes(html));
        terminal.Note($"Wrote {path}");
    }

    /// <summary>A reader sees the earlier file or all of the new one, and a failure leaves the earlier file.</summary>
    public static void WriteAtomically(string path, ReadOnlySpan<byte> content)
    {
        try
        {
            if (!TryWriteInPlace(path, content))
            {
                WriteAndRename(path, content);
            }
        }
        catch (UnauthorizedAccessException error)
        {
            throw new InputException(PathErrors.NoWritePermission(path), error);
        }
        catch (PathTooLongException error)
        {
            throw new InputException(PathErrors.NameTooLong(path), error);
        }
    }

    // A rename would replace a pipe or a device. Like an empty file, they have no content to lose.
    private static bool TryWriteInPlace(string path, ReadOnlySpan<byte> content)
    {
        if (!File.Exists(path))
        {
            return false;
        }

        using var existing = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        if (existing.CanSeek && existing.Length > 0)
        {
            return false;
        }

        existing.Write(content);
        return true;
    }

    private static void WriteAndRename(string path, ReadOnlySpan<byte> content)
    {
        var temporaryPath = Path.Combine(FolderOf(path)!, $".{Guid.NewGuid():N}.tmp");
        try
        {
            using (var temporary = File.Create(temporaryPath))
            {
                temporary.Write(content);
                temporary.Flush(flushToDisk: true);
            }

            File.Move(temporaryPath, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporaryPath);
        }
    }

    private static string? FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path));
}
