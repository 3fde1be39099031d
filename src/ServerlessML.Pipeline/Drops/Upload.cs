using ServerlessML.Pipeline.Storage;
using ServerlessML.Training.Ingestion;

namespace ServerlessML.Pipeline.Drops;

/// <summary>A file on this machine that is to join a data set, as it was when it was named.</summary>
/// <param name="Name">What it is called among the drops.</param>
internal sealed record Upload(string FullPath, string Name, long Length, DateTime Modified)
{
    private const int CompareBufferSize = 256 * 1024;

    /// <summary>Gives each file a name of its own that is safe in the store and counts as data there.</summary>
    /// <param name="paths">The oldest first. One that is listed twice takes its later place.</param>
    public static IReadOnlyList<Upload> NameAll(IEnumerable<string> paths)
    {
        List<Upload> files = [];
        foreach (var path in paths.Select(Path.GetFullPath).Reverse().Distinct().Reverse())
        {
            files.Add(Of(path, FreeName(path, [.. files.Select(file => file.Name)])));
        }

        return files;
    }

    /// <summary>The file's own name, or if that is taken, with its folder's name or a number in front.</summary>
    public static string FreeName(string path, IReadOnlyList<string> taken)
    {
        var name = SafeName(Path.GetFileName(path));
        var folder = SafeName(Path.GetFileName(Path.GetDirectoryName(path)) ?? "");
        string[] prefixes = ["", $"{folder}-", .. Enumerable.Range(2, taken.Count).Select(number => $"{number}-")];
        return prefixes
            .Select(prefix => DropFolder.IsData(prefix + name) ? prefix + name : $"{prefix}{name}.data")
            .Except(taken, StringComparer.OrdinalIgnoreCase)
            .First();
    }

    public FileStream Open() => LocalFile.Open(FullPath);

    public bool HasChanged() => !File.Exists(FullPath) || Of(FullPath, Name) != this;

    public async Task<bool> HasSameContentAsync(IStore store, StoredFile stored, CancellationToken cancellation)
    {
        if (Length != stored.Length)
        {
            return false;
        }

        await using var local = Open();
        await using var remote = await store.OpenAsync(stored, cancellation);
        var localBytes = new byte[CompareBufferSize];
        var remoteBytes = new byte[CompareBufferSize];
        while (local.Read(localBytes) is > 0 and var count)
        {
            await remote.ReadExactlyAsync(remoteBytes.AsMemory(0, count), cancellation);
            if (!localBytes.AsSpan(0, count).SequenceEqual(remoteBytes.AsSpan(0, count)))
            {
                return false;
            }
        }

        return true;
    }

    // Through a handle, so that a link is taken for what it points to.
    private static Upload Of(string path, string name)
    {
        using var file = File.OpenHandle(path, share: FileShare.ReadWrite);
        return new Upload(path, name, RandomAccess.GetLength(file), File.GetLastWriteTimeUtc(file));
    }

    private static string SafeName(string name)
    {
        var replaced = name.Select(character => IsUnsafe(character) ? '_' : character);
        var safe = string.Concat(replaced).TrimStart('.', '~').TrimEnd('.', ' ');
        return safe.Length > 0 ? safe : "file";

        static bool IsUnsafe(char character) => char.IsControl(character) || character is '\\' or ':';
    }
}
