using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;

namespace ServerlessML.Pipeline.Storage;

/// <summary>A JSON file in the store.</summary>
internal abstract record Document
{
    public const int CurrentFormat = 1;

    [JsonPropertyOrder(-1)]
    public int Format { get; } = CurrentFormat;
}

/// <summary>
/// A stored file is damaged or of a later format, so trying again cannot help. The message is safe to log.
/// </summary>
internal sealed class UnreadableException(string message, Exception? cause = null) : Exception(message, cause);

internal static class Documents
{
    public static async Task<T?> ReadAsync<T>(
        this IStore store, string path, JsonTypeInfo<T> type, CancellationToken cancellation)
        where T : Document =>
        await store.ReadAsync(path, cancellation) is { } file ? Parse(path, file.Content, type) : null;

    public static Task WriteAsync<T>(
        this IStore store, string path, T document, JsonTypeInfo<T> type, CancellationToken cancellation)
        where T : Document =>
        store.WriteAsync(path, JsonSerializer.SerializeToUtf8Bytes(document, type), cancellation);

    public static Task WriteAsync(
        this IStore store, string path, ReadOnlyMemory<byte> content, CancellationToken cancellation) =>
        store.WriteAsync(path, stream => stream.WriteAsync(content, cancellation).AsTask(), cancellation);

    /// <summary>A file that was there a moment ago.</summary>
    public static async Task<StoredFile> GetAsync(this IStore store, string path, CancellationToken cancellation) =>
        await store.FindAsync(path, cancellation) ?? throw new FileChangedException(path);

    public static async Task DeleteFolderAsync(this IStore store, string folder, CancellationToken cancellation)
    {
        foreach (var file in await store.ListAsync(folder, cancellation))
        {
            await store.DeleteAsync(file.Path, cancellation);
        }
    }

    public static T Parse<T>(string path, ReadOnlySpan<byte> json, JsonTypeInfo<T> type)
        where T : Document
    {
        try
        {
            // The format comes first, because a later one need not fit today's types.
            var format = FormatOf(json) ?? throw new JsonException();
            return format <= Document.CurrentFormat
                ? JsonSerializer.Deserialize(json, type)!
                : throw new UnreadableException(
                    $"{path} has format {format}, from a later release of ServerlessML. Upgrade to open it.");
        }
        catch (JsonException error)
        {
            throw new UnreadableException($"{path} is damaged: it is not the JSON that ServerlessML wrote.", error);
        }
    }

    private static int? FormatOf(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json);
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            if (reader.ValueTextEquals("format"u8) && reader.Read())
            {
                return reader.TokenType == JsonTokenType.Number && reader.TryGetInt32(out var format) ? format : null;
            }

            reader.Skip();
        }

        return null;
    }
}
