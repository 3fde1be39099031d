using System.Reflection;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Scoring.Semantics;

/// <summary>
/// Finds the encoder that a model names. It is in a package of its own, so that other models need neither its weights
/// nor a native library.
/// </summary>
internal static class SentenceEncoders
{
    /// <summary>
    /// The checksum of all-MiniLM-L6-v2. Stored models name it, so another encoder may join it but never replace it.
    /// </summary>
    public const string MiniLm = "91a8d58d6045fdb37c4b53f97444766dba18c5faf78e283d9832e099c55fcb63";

    public const int MiniLmDimensions = 384;

    private const string MiniLmType = "ServerlessML.Scoring.Embeddings.MiniLmEncoder, ServerlessML.Scoring.Embeddings";

    private static readonly Lazy<ISentenceEncoder> Installed = new(LoadInstalled);

    /// <summary>The first call takes about half a second and 200 MB, which the process then keeps.</summary>
    /// <exception cref="InputException">The encoder is not installed, or cannot run on this machine.</exception>
    public static ISentenceEncoder Load(string checksum) => Installed.Value.Checksum == checksum
        ? Installed.Value
        : throw new InputException(EncoderErrors.OtherWeights(checksum));

    /// <summary>Finds out now, and not at the first text, whether this machine can run them.</summary>
    /// <inheritdoc cref="Load" path="/exception"/>
    public static void LoadAll(IEnumerable<string> checksums)
    {
        foreach (var checksum in checksums)
        {
            Load(checksum);
        }
    }

    private static ISentenceEncoder LoadInstalled()
    {
        var type = Type.GetType(MiniLmType) ?? throw new InputException(EncoderErrors.NotInstalled);
        try
        {
            return (ISentenceEncoder)Activator.CreateInstance(type)!;
        }
        catch (TargetInvocationException failure)
        {
            throw new InputException(EncoderErrors.CannotRun(failure.GetBaseException().GetType().Name), failure);
        }
    }
}
