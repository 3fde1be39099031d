using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;

namespace ServerlessML.Scoring.Tests;

public sealed class LoadTests : IDisposable
{
    private static readonly byte[] Exported = ExportedModels.Bytes(ExportedModels.Numbers);

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_file_has_its_name_and_version_and_is_not_held_open()
    {
        var path = _folder.PathOf("sample.model");
        File.WriteAllBytes(path, Exported);

        var model = ScoringModel.Load(path);

        using var exclusive = File.Open(path, FileMode.Open, FileAccess.Write, FileShare.None);
        Assert.Equal(("sample", 7), (model.Name, model.Version));
    }

    [Fact]
    public void A_stream_need_not_seek_and_is_left_open()
    {
        var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(Exported);
        }

        packed.Position = 0;
        using var stream = new GZipStream(packed, CompressionMode.Decompress);

        Assert.Equal("sample", ScoringModel.Load(stream).Name);
        Assert.True(stream.CanRead);
    }

    [Fact]
    public void The_documented_layout_loads()
    {
        var stored = File.ReadAllText(ExportedModels.StoredPath(ExportedModels.Numbers));

        var model = ScoringModel.Load(new MemoryStream(FileWithBody($"by-hand 3\n{stored}")));

        Assert.Equal(("by-hand", 3), (model.Name, model.Version));
    }

    [Fact]
    public void Every_truncation_is_refused()
    {
        for (var length = 0; length < Exported.Length; length++)
        {
            Assert.Matches("is damaged|is not a ServerlessML model", Refusal(Exported[..length]));
        }
    }

    [Fact]
    public void A_flipped_bit_in_any_byte_is_refused()
    {
        for (var index = 0; index < Exported.Length; index++)
        {
            for (var bit = 0; bit < 8; bit++)
            {
                byte[] changed = [.. Exported];
                changed[index] ^= (byte)(1 << bit);

                Assert.Matches("is damaged|is not a ServerlessML model|newer release", Refusal(changed));
            }
        }
    }

    [Fact]
    public void Converted_line_endings_are_named_as_a_cause()
    {
        var converted = Encoding.UTF8.GetString(Exported).ReplaceLineEndings("\r\n");

        Assert.Contains("line endings", Refusal(Encoding.UTF8.GetBytes(converted)));
    }

    [Fact]
    public void Another_kind_of_file_is_named_with_the_way_to_get_a_model()
    {
        string[] paths =
        [
            _folder.Write("empty.model", ""),
            _folder.Write("tickets.csv", Tickets.Csv()),
            ExportedModels.StoredPath(ExportedModels.Numbers),
        ];

        Assert.All(paths, path => Assert.Equal(
            $"{path} is not a ServerlessML model. Write one with `serverlessml export MODEL FILE`.",
            Assert.Throws<InvalidDataException>(() => ScoringModel.Load(path)).Message));
    }

    [Fact]
    public void A_newer_format_asks_for_an_upgrade_whatever_follows_its_number()
    {
        var newerFile = "serverlessml-model 2 laid out in another way\n"u8.ToArray();
        var newerModel = FileWithBody("sample 1\n{\"formatVersion\":99,\"unknown\":[]}");

        Assert.Matches("format 2, .* Upgrade", Refusal(newerFile));
        Assert.Matches("format 99, .* Upgrade", Refusal(newerModel));
    }

    [Theory]
    [InlineData("")]
    [InlineData("null")]
    [InlineData("{\"formatVersion\":1")]
    [InlineData("{\"formatVersion\":1,\"blend\":\"text\"}")]
    public void A_right_checksum_over_what_is_no_model_is_refused(string model) =>
        Assert.Contains("is damaged", Refusal(FileWithBody($"sample 1\n{model}")));

    [Fact]
    public void A_missing_file_is_the_usual_exception() =>
        Assert.Throws<FileNotFoundException>(() => ScoringModel.Load(_folder.PathOf("missing.model")));

    private static string Refusal(byte[] file) =>
        Assert.Throws<InvalidDataException>(() => ScoringModel.Load(new MemoryStream(file))).Message;

    private static byte[] FileWithBody(string body)
    {
        var checksum = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(body)));
        return Encoding.UTF8.GetBytes($"serverlessml-model 1 {checksum}\n{body}");
    }
}
