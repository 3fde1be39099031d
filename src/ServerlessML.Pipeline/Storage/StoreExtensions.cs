using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace ServerlessML.Pipeline.Storage;

/// <summary>Operations that any store gets from the members of <see cref="IStore"/>.</summary>
internal static class StoreExtensions
{
    public static async Task<T?> ReadAsync<T>(
        this IStore store, string path, JsonTypeInfo<T> type, CancellationToken cancellation)
        where T : Document =>
        await store.ReadAsync(path, cancellation) is { } file ? Documents.Parse(path, file.Content, type) : null;

    public static Task WriteAsync<T>(
        this IStore store, string path, T document, JsonTypeInfo<T> type, CancellationToken cancellation)
        where T : Document =>
        store.WriteAsync(path, JsonSerializer.SerializeToUtf8Bytes(document, type), cancellation);

    public static Task WriteAsync(
        this IStore store, string path, ReadOnlyMemory<byte> content, CancellationToken cancellation) =>
        store.WriteAsync(path, stream => stream.WriteAsync(content, cancellation).AsTask(), cancellation);

    /// <summary>Finds a file that the caller knows to have existed.</summary>
    /// <exception cref="FileChangedException">It has since been deleted.</exception>
    public static async Task<StoredFile> GetAsync(this IStore store, string path, CancellationToken cancellation) =>
        await store.FindAsync(path, cancellation) ?? throw new FileChangedException(path);

    /// <summary>
    /// Deletes the files below a folder one by one, which is safe beside other writers. To remove the folder itself
    /// too, see <see cref="IStore.DeleteTreeAsync"/>.
    /// </summary>
    public static async Task DeleteFolderAsync(this IStore store, string folder, CancellationToken cancellation)
    {
        foreach (var file in await store.ListAsync(folder, cancellation))
        {
            await store.DeleteAsync(file.Path, cancellation);
        }
    }
}
