using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Training;

/// <summary>A file on this machine that is to join a data set.</summary>
/// <param name="Name">What it is called among the drops.</param>
internal sealed record Upload(string FullPath, string Name)
{
    public async Task<bool> HasBytesOfAsync(IStore store, StoredFile stored, CancellationToken cancellation)
    {
        await using var ours = File.OpenRead(FullPath);
        if (ours.Length != stored.Length)
        {
            return false;
        }

        await using var theirs = await store.OpenAsync(stored, cancellation);
        var (left, right) = (new byte[1 << 18], new byte[1 << 18]);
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

    /// <summary>Gives each file a name of its own that is safe in the store and counts as data there.</summary>
    public static IReadOnlyList<Upload> NameAll(IEnumerable<string> paths)
    {
        List<Upload> files = [];
        foreach (var path in paths.Select(Path.GetFullPath).Distinct())
        {
            var name = SafeName(Path.GetFileName(path));
            var folder = SafeName(Path.GetFileName(Path.GetDirectoryName(path)) ?? "");
            string[] choices = [name, $"{folder}-{name}", .. Enumerable.Range(2, files.Count).Select(n => $"{n}-{name}")];
            var free = choices
                .Select(choice => DropFolder.IsData(choice) ? choice : $"{choice}.data")
                .Except(files.Select(file => file.Name), StringComparer.OrdinalIgnoreCase);
            files.Add(new Upload(path, free.First()));
        }

        return files;
    }

    private static string SafeName(string name) =>
        string.Concat(name.Select(letter => char.IsControl(letter) || letter is '\\' or ':' ? '_' : letter))
            .TrimStart('.', '~').TrimEnd('.', ' ') is { Length: > 0 } safe ? safe : "file";
}
