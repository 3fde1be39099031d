namespace ServerlessML.Pipeline.Storage;

/// <summary>Gives local files what an ETag gives blobs. A file's version is its time of writing and length.</summary>
internal static class FileVersions
{
    /// <param name="path">Its path in the store.</param>
    /// <param name="file">Its path on this machine. A link is taken for what it points to.</param>
    /// <returns>Null when there is no such file.</returns>
    public static StoredFile? Describe(string path, string file)
    {
        var info = new FileInfo(file);
        if (info is { Exists: true, LinkTarget: not null })
        {
            info = (FileInfo)info.ResolveLinkTarget(returnFinalTarget: true)!;
        }

        return info.Exists
            ? new StoredFile(path, Of(info.LastWriteTimeUtc, info.Length), info.Length, info.LastWriteTimeUtc)
            : null;
    }

    /// <summary>The version of the very file that is open, even if another has taken its name.</summary>
    public static string Of(FileStream stream) => Of(File.GetLastWriteTimeUtc(stream.SafeFileHandle), stream.Length);

    /// <summary>Dates a file now, or if need be later than the one it replaces, so that its version differs.</summary>
    public static void Stamp(string file, DateTimeOffset now, StoredFile? replaced)
    {
        File.SetLastWriteTimeUtc(file, now.UtcDateTime);
        if (replaced is null)
        {
            return;
        }

        // File systems round times to a unit that we do not know, so the step grows until it shows.
        var previous = replaced.Modified.UtcDateTime;
        for (var step = TimeSpan.FromTicks(1); File.GetLastWriteTimeUtc(file) <= previous; step *= 10)
        {
            File.SetLastWriteTimeUtc(file, previous + step);
        }
    }

    private static string Of(DateTime modified, long length) => $"{modified.Ticks:x}-{length:x}";
}
