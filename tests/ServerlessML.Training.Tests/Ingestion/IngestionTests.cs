using System.IO.Hashing;
using System.Text;
using System.Text.Json;
using Parquet;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Ingestion.Parquet;
using ServerlessML.Training.Tests.Datasets;
using ServerlessML.Training.Tests.Reading;

namespace ServerlessML.Training.Tests.Ingestion;

public class IngestionTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    [InlineData(70_001)]
    public async Task Another_library_reads_our_Parquet(int rows)
    {
        var csv = Files.Table("label,unused,_line,café", rows, row => $"{row % 2},x,{row},é{row % 300}");
        var recipe = Files.Recipe("""{ "features": { "_line": "number", "Café": "category" } }""");
        var source = await Files.IngestAsync(Encoding.UTF8.GetBytes(csv), recipe);

        await using var reader = await ParquetReader.CreateAsync(
            await source.OpenParquet(Files.Cancellation), cancellationToken: Files.Cancellation);
        var fields = reader.Schema.DataFields;
        var read = new List<string>();
        foreach (var group in reader.RowGroups)
        {
            var lines = new int[group.RowCount];
            var texts = Enumerable.Range(0, 3).Select(_ => new string?[group.RowCount]).ToArray();
            await group.ReadAsync<int>(fields[0], lines, cancellationToken: Files.Cancellation);
            foreach (var (column, values) in texts.Index())
            {
                await group.ReadAsync(fields[1 + column], values, cancellationToken: Files.Cancellation);
            }

            read.AddRange(lines.Select((line, row) => $"{line} {texts[0][row]} {texts[1][row]} {texts[2][row]}"));
        }

        Assert.Equal(
            ["__line", "label", "_line", "café", "_faultColumn", "_fault"], fields.Select(field => field.Name));
        Assert.Equal(Enumerable.Range(0, rows).Select(row => $"{row + 2} {row % 2} {row} é{row % 300}"), read);
    }

    [Fact]
    public void Values_share_a_code_only_when_they_are_the_same()
    {
        var random = new Random(1);
        var values = Enumerable.Range(0, ColumnChunk.MaxRows)
            .Select(_ => random.GetString("\0ab", random.Next(12)))
            .ToList();
        var chunk = new ColumnChunk();

        values.ForEach(value => chunk.Add(Encoding.UTF8.GetBytes(value)));

        Assert.Equal(values.Distinct().Count(), chunk.DistinctCount);
        Assert.Equal(values, chunk.Codes.ToArray().Select(code => chunk.Text(code).ToString()));
    }

    [Fact]
    public async Task The_hash_is_that_of_the_bytes_whatever_holds_the_table()
    {
        var csv = Files.Table("x,label", 30_000, row => $"{row},{row % 2}");
        var plain = Encoding.UTF8.GetBytes(csv);
        foreach (var bytes in new[] { plain, Packed.Gzip(plain), Packed.Zip(("a.csv", csv)) })
        {
            var file = (await Files.IngestAsync(bytes, Files.Recipe("{}"))).File;

            Assert.Equal((30_000, Convert.ToHexStringLower(XxHash128.Hash(bytes))), (file.Rows, file.ContentHash));
        }
    }

    [Fact]
    public void The_key_changes_only_with_the_columns_to_keep()
    {
        static string Key(string json) => FileIngestor.Key(Files.Recipe(json));
        var listed = Key("""{ "target": "y", "features": { "a": "number", "b": "text" } }""");

        Assert.Equal(Key("{}"), Key("""{ "target": "y", "ignore": ["a"], "group": "g" }"""));
        Assert.Equal(listed, Key("""{ "target": "Y", "features": { "b": "text", "A": "category" }, "folds": 3 }"""));
        Assert.NotEqual(listed, Key("""{ "target": "y", "features": { "a": "number", "b": "text" }, "group": "g" }"""));
    }

    [Fact]
    public async Task Warnings_are_stored_with_their_codes_and_as_the_clauses_of_the_first_release()
    {
        const string Clause =
            "1 row had fewer fields than the header, the first at line 3. The absent values count as missing.";
        var file = (await Files.IngestAsync("x,label\n1,a\n2\n3,b\n"u8.ToArray(), Files.Recipe("{}"))).File;
        var json = JsonSerializer.SerializeToNode(file, JsonSerializerOptions.Web)!.AsObject();
        json.Remove("notices");
        var withoutCodes = json.Deserialize<IngestedFile>(JsonSerializerOptions.Web)!;

        var warning = Assert.Single(file.GetWarnings());
        Assert.Equal(("shortRows", $"a.csv: {Clause}"), (warning.Code, warning.Text));
        Assert.Equal(Clause, (string?)Assert.Single(json["warnings"]!.AsArray()));
        Assert.Equal([Notice.Uncoded(warning.Text)], withoutCodes.GetWarnings());
    }

    [Fact]
    public async Task A_damaged_or_newer_copy_is_not_loaded()
    {
        var recipe = Files.Recipe("{}");
        var source = await Files.IngestAsync(
            Encoding.UTF8.GetBytes(Files.Table("x,label", 99, row => $"{row},{row % 2}")), recipe);
        var bytes = ((MemoryStream)await source.OpenParquet(Files.Cancellation)).ToArray();
        bytes[100] ^= 1;
        var damaged = source with { OpenParquet = _ => Task.FromResult<Stream>(new MemoryStream(bytes)) };
        var newer = source with { File = source.File with { FormatVersion = IngestedFile.CurrentFormat + 1 } };

        await Assert.ThrowsAsync<InvalidDataException>(
            () => DatasetLoader.LoadAsync([damaged], recipe, null, Files.Cancellation));
        await Assert.ThrowsAsync<InputException>(
            () => DatasetLoader.LoadAsync([newer], recipe, null, Files.Cancellation));
    }
}
