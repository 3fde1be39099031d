using System.Runtime.CompilerServices;

namespace ServerlessML.Scoring.Semantics;

/// <summary>
/// Remembers a text's embedding for exactly as long as its string lives. A message is thus encoded once for all parts
/// of a model, and a training text once for all folds, and no cache has to be bounded.
/// </summary>
internal static class EmbeddingMemo
{
    private static readonly ConditionalWeakTable<string, Entry> ByString = [];

    /// <param name="encoder">Its checksum.</param>
    public static float[] Get(string text, string encoder)
    {
        if (Find(text, encoder) is { } known)
        {
            return known;
        }

        var vector = EncodedText.Of(text, encoder).Vector;
        Set(text, encoder, vector);
        return vector;
    }

    /// <summary>Null unless this very string has its embedding already.</summary>
    public static float[]? Find(string text, string encoder) =>
        ByString.TryGetValue(text, out var known) && known.Encoder == encoder ? known.Vector : null;

    /// <summary>Gives this very string an embedding that is known already.</summary>
    public static void Set(string text, string encoder, float[] vector) =>
        ByString.AddOrUpdate(text, new Entry(encoder, vector));

    private sealed record Entry(string Encoder, float[] Vector);
}
