using System.Security.Cryptography;
using System.Text;

namespace ServerlessML.Pipeline.Storage;

internal static class Hash
{
    /// <summary>Sixteen hex digits that stand for these parts, in this order.</summary>
    public static string Of(params IEnumerable<string> parts)
    {
        var text = string.Concat(parts.Select(part => $"{part.Length}:{part}"));
        return Checksum(Encoding.UTF8.GetBytes(text))[..16];
    }

    public static string Checksum(ReadOnlySpan<byte> content) => Convert.ToHexStringLower(SHA256.HashData(content));
}
