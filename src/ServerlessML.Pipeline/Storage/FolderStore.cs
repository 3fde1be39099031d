namespace ServerlessML.Pipeline.Storage;

/// <summary>A store in a local folder, which several processes may share.</summary>
internal sealed class FolderStore(string root, TimeProvider time) : IStore
{
    private static readonly EnumerationOptions AllFiles =
        new() { RecurseSubdirectories = true, IgnoreInaccessible = false, AttributesToSkip = FileAttributes.None };

    private readonly string _root = Path.GetFullPath(root);

    public bool ShowsPartialFiles => true;

    public bool ListingIsBilled => false;

    public TimeSpan TimeResolution => TimeSpan.Zero;

    public Task PrepareFolderAsync(string folder, CancellationToken cancellation)
    {
        Directory.CreateDirectory(Locate(folder));
        return Task.CompletedTask;
    }

    public Task<IReadOnlyList<StoredFile>> ListAsync(string folder, CancellationToken cancellation)
    {
        var directory = Locate(folder);
        List<StoredFile> files = [];
        if (Directory.Exists(directory))
        {
            foreach (var file in Directory.EnumerateFiles(directory, "*", AllFiles))
            {
                var path = Path.GetRelativePath(_root, file).Replace(Path.DirectorySeparatorChar, '/');
                if (FileVersions.Describe(path, file) is { } found)
                {
                    files.Add(found);
                }
            }
        }

        files.Sort((left, right) => string.CompareOrdinal(left.Path, right.Path));
        return Task.FromResult<IReadOnlyList<StoredFile>>(files);
    }

    public Task<StoredFile?> FindAsync(string path, CancellationToken cancellation) =>
        Task.FromResult(FileVersions.Describe(path, Locate(path)));

    public async Task<StoredBytes?> ReadAsync(string path, CancellationToken cancellation)
    {
        await using var stream = TryOpen(path);
        if (stream is null)
        {
            return null;
        }

        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        return new StoredBytes(content, FileVersions.Of(stream));
    }

    public Task<Stream> OpenAsync(StoredFile file, CancellationToken cancellation)
    {
        var stream = TryOpen(file.Path);
        if (stream is not null && FileVersions.Of(stream) == file.Version)
        {
            return Task.FromResult<Stream>(stream);
        }

        stream?.Dispose();
        throw new FileChangedException(file.Path);
    }

    public async Task WriteAsync(string path, Func<Stream, Task> write, CancellationToken cancellation)
    {
        StorePaths.Check(path);
        using var draft = new DraftFile(_root, time);
        await draft.WriteAsync(write);
        await PublishAsync(draft, path, _ => true, cancellation);
    }

    public async Task ImportAsync(string path, string localFile, CancellationToken cancellation)
    {
        StorePaths.Check(path);
        using var draft = new DraftFile(_root, time);

        // A copy cannot be cancelled, so a stop does not wait for it.
        await Task.Run(() => File.Copy(localFile, draft.Path), cancellation).WaitAsync(cancellation);
        new FileInfo(draft.Path).IsReadOnly = false;
        await PublishAsync(draft, path, _ => true, cancellation);
    }

    public async Task<bool> TryWriteAsync(
        string path, ReadOnlyMemory<byte> content, string? expectedVersion, CancellationToken cancellation)
    {
        StorePaths.Check(path);
        using var draft = new DraftFile(_root, time);
        await draft.WriteAsync(content, cancellation);
        return await PublishAsync(draft, path, current => current?.Version == expectedVersion, cancellation);
    }

    public async Task MoveAsync(string source, string destination, CancellationToken cancellation)
    {
        var from = Locate(source);
        var to = Locate(destination);
        using var held = await LockAsync(cancellation);
        if (!File.Exists(from))
        {
            throw new FileChangedException(source);
        }

        Rename(from, to);
        RemoveEmptyFolder(source);
    }

    public async Task DeleteAsync(string path, CancellationToken cancellation)
    {
        var file = Locate(path);
        if (File.Exists(file))
        {
            using var held = await LockAsync(cancellation);
            File.Delete(file);
            RemoveEmptyFolder(path);
        }
    }

    public async Task DeleteTreeAsync(string folder, CancellationToken cancellation)
    {
        var directory = Locate(folder);
        if (Directory.Exists(directory))
        {
            using var held = await LockAsync(cancellation);
            Directory.Delete(directory, recursive: true);
        }
    }

    public string Locate(string path) =>
        Path.Combine(_root, StorePaths.Check(path).Replace('/', Path.DirectorySeparatorChar));

    private static void Rename(string from, string to)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(to)!);
        File.Move(from, to, overwrite: true);
    }

    private FileStream? TryOpen(string path)
    {
        try
        {
            // Sharing deletion lets a writer rename over the file on Windows too.
            return new FileStream(Locate(path), FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete);
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return null;
        }
    }

    private async Task<bool> PublishAsync(
        DraftFile draft, string path, Func<StoredFile?, bool> mayReplace, CancellationToken cancellation)
    {
        using var held = await LockAsync(cancellation);
        var file = Locate(path);
        var current = FileVersions.Describe(path, file);
        if (!mayReplace(current))
        {
            return false;
        }

        FileVersions.Stamp(draft.Path, time.GetUtcNow(), replaced: current);
        Rename(draft.Path, file);
        return true;
    }

    private Task<IDisposable> LockAsync(CancellationToken cancellation) =>
        FileLock.AcquireAsync(Path.Combine(_root, ".lock"), cancellation);

    // Only folders below a model's own are removed, and none in drops, which belong to the user.
    private void RemoveEmptyFolder(string path)
    {
        var folder = Path.GetDirectoryName(Locate(path))!;
        var isRemovable = path.Split('/') is [not StorePaths.Drops, _, _, _, ..];
        if (isRemovable && Directory.Exists(folder) && !Directory.EnumerateFileSystemEntries(folder).Any())
        {
            Directory.Delete(folder);
        }
    }
}
