using ServerlessML.Cli.Notices;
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
