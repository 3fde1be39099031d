using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Drops;

/// <summary>
/// Local files on their way to a model's drops. They are copied in the background to where no watcher sees them,
/// while a run may read the originals. What is not published is deleted.
/// </summary>
internal sealed class StagingArea(IStore store, ModelName model) : SourceFiles(store), IAsyncDisposable
{
    private readonly string _batch = $"{Guid.NewGuid():N}";
    private readonly Dictionary<string, Upload> _originals = [];
    private readonly List<string> _staged = [];
    private Task _copying = Task.CompletedTask;

    public override Task AllStored => _copying;

    /// <summary>Starts to copy a file in.</summary>
    /// <returns>What a plan calls the file until it is published.</returns>
    public SourceFile Add(Upload file, CancellationToken cancellation)
    {
        EnqueueCopy(file.Name, path => Store.ImportAsync(path, file.FullPath, cancellation));
        return Keep(file, new StoredFile(PathOf(file.Name), _batch, file.Length, file.Modified));
    }

    /// <summary>Includes a file whose bytes the store has already, without copying it.</summary>
    public SourceFile Keep(Upload file, StoredFile stored)
    {
        _originals[file.Name] = file;
        return new SourceFile(file.Name, stored);
    }

    public void AddRecipe(byte[] recipe, CancellationToken cancellation) =>
        EnqueueCopy(StorePaths.RecipeFile, path => Store.WriteAsync(path, recipe, cancellation));

    public override Task<Stream> OpenAsync(SourceFile file, CancellationToken cancellation) =>
        Task.FromResult<Stream>(_originals[file.Name].Open());

    public override Task<bool> HasChangedAsync(SourceFile file, CancellationToken cancellation) =>
        Task.FromResult(_originals[file.Name].HasChanged());

    /// <summary>
    /// Moves the files into the drops. That is quicker than a watcher's settling time, so they make one run, and it
    /// cannot be cancelled half way.
    /// </summary>
    /// <returns>The files in their new places, by name.</returns>
    public async Task<IReadOnlyDictionary<string, StoredFile>> PublishAsync()
    {
        await _copying;
        Dictionary<string, StoredFile> published = [];
        var previous = "";
        foreach (var name in _staged)
        {
            // Files with equal times are ordered by name, so one that sorts too early needs a later time.
            if (name != StorePaths.RecipeFile && string.CompareOrdinal(name, previous) < 0)
            {
                await Task.Delay(Store.TimeResolution);
            }

            var destination = StorePaths.Drop(model, name);
            await Store.MoveAsync(PathOf(name), destination, CancellationToken.None);
            published[name] = await Store.GetAsync(destination, CancellationToken.None);
            previous = name;
        }

        return published;
    }

    public async ValueTask DisposeAsync()
    {
        await _copying.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Store.DeleteFolderAsync(StorePaths.Staged(model, _batch), CancellationToken.None);
    }

    private string PathOf(string name) => $"{StorePaths.Staged(model, _batch)}/{name}";

    // One after the other, so that the store's times tell which file is the newest.
    private void EnqueueCopy(string name, Func<string, Task> copy)
    {
        var earlier = _copying;
        _staged.Add(name);
        _copying = Task.Run(async () =>
        {
            await earlier;
            await copy(PathOf(name));
        });
    }
}
