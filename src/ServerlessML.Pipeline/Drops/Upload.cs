using ServerlessML.Pipeline.Storage;
using ServerlessML.Training.Ingestion;

namespace ServerlessML.Pipeline.Drops;

/// <summary>A file on this machine that is to join a data set, as it was when it was named.</summary>
/// <param name="Name">What it is called among the drops.</param>
internal sealed record Upload(string FullPath, string Name, long Length, DateTime Modified)
{
    private const int CompareBufferSize = 1 << 18;

    /// <summary>Gives each file a name of its own that is safe in the store and counts as data there.</summary>
    public static IReadOnlyList<Upload> NameAll(IEnumerable<string> paths)
    {
        List<Upload> files = [];
        foreach (var path in paths.Select(Path.GetFullPath).Distinct())
        {
            files.Add(Of(path, FreeName(path, [.. files.Select(file => file.Name)])));
        }

        return files;
    }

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

        await using var ours = Open();
        await using var theirs = await store.OpenAsync(stored, cancellation);
        var (left, right) = (new byte[CompareBufferSize], new byte[CompareBufferSize]);
        while (ours.Read(left) is > 0 and var count)
        {
            await theirs.ReadExactlyAsync(right.AsMemory(0, count), cancellation);
            if (!left.AsSpan(0, count).SequenceEqual(right.AsSpan(0, count)))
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
        var letters = name.Select(letter => char.IsControl(letter) || letter is '\\' or ':' ? '_' : letter);
        return string.Concat(letters).TrimStart('.', '~').TrimEnd('.', ' ') is { Length: > 0 } safe ? safe : "file";
    }
}
