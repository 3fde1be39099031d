using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Scoring.Models;

/// <summary>
/// An exported model, in three lines: the signature with the format's number and the SHA-256 of the rest; the model's
/// name and version; and the model as a store holds it.
/// </summary>
internal sealed record ModelFile(string Name, int Version, Model Model)
{
    private const int CurrentFormat = 1;
    private const int FirstFormat = 1;
    private const string Signature = "serverlessml-model";

    public static ModelFile Read(Stream stream, string source)
    {
        ReadOnlySpan<byte> bytes = ReadAll(stream, source);
        var header = TakeLine(ref bytes);
        if (header is not [Signature, var formatText, ..]
            || ParseNumber(formatText) is not { } format
            || format < FirstFormat)
        {
            throw new InputException(ModelErrors.Damaged(source));
        }

        if (format > CurrentFormat)
        {
            throw new InputException(ModelErrors.NewerFile(source, format));
        }

        if (header is not [_, _, var checksum]
            || checksum != ChecksumOf(bytes)
            || TakeLine(ref bytes) is not [var name, var versionText]
            || ParseNumber(versionText) is not { } version)
        {
            throw new InputException(ModelErrors.Damaged(source));
        }

        try
        {
            return new ModelFile(name, version, Model.FromBytes(bytes));
        }
        catch (Exception error) when (error is JsonException or NotSupportedException or InvalidOperationException)
        {
            throw new InputException(ModelErrors.Damaged(source), error);
        }
    }

    public byte[] ToBytes()
    {
        byte[] body = [.. Line($"{Name} {Version}"), .. Model.ToBytes()];
        return [.. Line($"{Signature} {CurrentFormat} {ChecksumOf(body)}"), .. body];
    }

    // The signature is checked first, so that a wrong file of any size is refused at once.
    private static byte[] ReadAll(Stream stream, string source)
    {
        var start = new byte[Signature.Length];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        if (!Ascii.Equals(start, Signature))
        {
            throw new InputException(ModelErrors.NotAModel(source));
        }

        using var all = new MemoryStream();
        all.Write(start);
        stream.CopyTo(all);
        return all.ToArray();
    }

    private static string[] TakeLine(ref ReadOnlySpan<byte> bytes)
    {
        var end = bytes.IndexOf((byte)'\n');
        if (end < 0)
        {
            return [];
        }

        var line = Encoding.UTF8.GetString(bytes[..end]);
        bytes = bytes[(end + 1)..];
        return line.Split(' ');
    }

    private static byte[] Line(FormattableString text) =>
        Encoding.UTF8.GetBytes(FormattableString.Invariant(text) + "\n");

    private static int? ParseNumber(string text) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : null;

    private static string ChecksumOf(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));
}
