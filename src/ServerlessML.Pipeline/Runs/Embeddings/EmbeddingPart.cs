using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Semantics;

namespace ServerlessML.Pipeline.Runs.Embeddings;

/// <summary>A file of embeddings, each after a hash of its text. Its name is a hash of its bytes.</summary>
internal static class EmbeddingPart
{
    private const string Extension = ".embeddings";
    private const int EntryLength = sizeof(ulong) + (SentenceEncoders.MiniLmDimensions * sizeof(float));

    public static bool IsPart(StoredFile file) => file.Path.EndsWith(Extension, StringComparison.Ordinal);

    public static ulong KeyOf(string text) =>
        BitConverter.ToUInt64(SHA256.HashData(Encoding.UTF8.GetBytes(SentenceEncoders.MiniLm + text)));

    /// <param name="prefix">The start of its path.</param>
    public static Task WriteAsync(
        IStore store, string prefix, IEnumerable<KeyValuePair<ulong, float[]>> entries, CancellationToken cancellation)
    {
        using var part = new MemoryStream();
        foreach (var (key, vector) in entries)
        {
            part.Write(BitConverter.GetBytes(key));
            part.Write(MemoryMarshal.AsBytes(vector.AsSpan()));
        }

        var bytes = part.ToArray();
        return store.WriteAsync(prefix + SuffixOf(bytes), bytes, cancellation);
    }

    /// <summary>A part that is gone or damaged counts as empty, so its texts are embedded again.</summary>
    public static async Task<IEnumerable<KeyValuePair<ulong, float[]>>> ReadAsync(
        IStore store, string path, CancellationToken cancellation)
    {
        var file = await store.ReadAsync(path, cancellation);
        return file is not null && path.EndsWith(SuffixOf(file.Content), StringComparison.Ordinal)
            ? Enumerable.Range(0, file.Content.Length / EntryLength).Select(index => EntryAt(file.Content, index))
            : [];
    }

    private static string SuffixOf(byte[] bytes) => $".{Hash.OfBytes(bytes)}{Extension}";

    private static KeyValuePair<ulong, float[]> EntryAt(byte[] part, int index)
    {
        var entry = part.AsSpan(index * EntryLength, EntryLength);
        return new(BitConverter.ToUInt64(entry), MemoryMarshal.Cast<byte, float>(entry[sizeof(ulong)..]).ToArray());
    }
}
