using System.Security.Cryptography;
using System.Text;

namespace ServerlessML.Pipeline.Storage;

internal static class Hash
{
    private const int Length = 16;

    /// <summary>Sixteen hex digits that stand for these parts, in this order.</summary>
    public static string Of(params IEnumerable<string> parts)
    {
        var text = string.Concat(parts.Select(part => $"{part.Length}:{part}"));
        return OfBytes(Encoding.UTF8.GetBytes(text));
    }

    /// <summary>Sixteen hex digits that stand for these bytes.</summary>
    public static string OfBytes(ReadOnlySpan<byte> content) => Checksum(content)[..Length];

    /// <summary>Whether <see cref="Of"/> could have returned this text.</summary>
    public static bool IsWellFormed(string text) => text.Length == Length && text.All(char.IsAsciiHexDigitLower);

    public static string Checksum(ReadOnlySpan<byte> content) => Convert.ToHexStringLower(SHA256.HashData(content));
}
