using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Training;

/// <summary>Files on their way to a model's drops, where no watcher sees them. Those not published are deleted.</summary>
internal sealed class Stage(IStore store, ModelName model) : IAsyncDisposable
{
    private readonly string folder = StorePaths.Staged(model, $"{Guid.NewGuid():N}");
    private readonly List<string> names = [];

    public async Task<SourceFile> AddAsync(Upload file, CancellationToken cancellation)
    {
        await store.ImportAsync(PathOf(file.Name), file.FullPath, cancellation);
        return await AddedAsync(file.Name, cancellation);
    }

    public async Task<SourceFile> AddRecipeAsync(byte[] recipe, CancellationToken cancellation)
    {
        await store.WriteAsync(PathOf(StorePaths.RecipeFile), recipe, cancellation);
        return await AddedAsync(StorePaths.RecipeFile, cancellation);
    }

    /// <summary>Takes less time than a watcher lets a folder settle, and is not to be stopped half way.</summary>
    /// <returns>The files in their new places, by name.</returns>
    public async Task<IReadOnlyDictionary<string, StoredFile>> PublishAsync()
    {
        Dictionary<string, StoredFile> published = [];
        foreach (var name in names)
        {
            await store.MoveAsync(PathOf(name), StorePaths.Drop(model, name), CancellationToken.None);
            published[name] = await store.GetAsync(StorePaths.Drop(model, name), CancellationToken.None);
        }

        return published;
    }

    public async ValueTask DisposeAsync() => await store.DeleteFolderAsync(folder, CancellationToken.None);

    private string PathOf(string name) => $"{folder}/{name}";

    private async Task<SourceFile> AddedAsync(string name, CancellationToken cancellation)
    {
        names.Add(name);
        return new SourceFile(name, await store.GetAsync(PathOf(name), cancellation));
    }
}
