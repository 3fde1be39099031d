using System.Text;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Tests.Reading;

namespace ServerlessML.Training.Tests.Datasets;

/// <summary>
/// Whatever is done to a file, it is either read with every row accounted for, or refused as bad input.
/// </summary>
public class MutationTests
{
    private const int Deadline = 300_000;

    private static readonly string Csv = Files.Table(
        "id,price,seen,town,note,label",
        24,
        row => $"{row},\"1,{row:00}0.5\",1/{1 + row}/2024 3:04 PM,t{row % 3},\"a \"\"b\"\" é {row}\",{row % 2}");

    private static readonly byte[][] Splinters = Array.ConvertAll(
        "\" , ; \n \r \0 - . e9 / : sep= \uFEFF \uFFFE 99999999999 { [ \\ud800 null".Split(' '),
        Encoding.UTF8.GetBytes);

    [Theory(Timeout = Deadline)]
    [InlineData("csv", 400)]
    [InlineData("utf-16", 100)]
    [InlineData("gzip", 100)]
    [InlineData("zip", 200)]
    [InlineData("xlsx", 200)]
    public async Task No_table_crashes_or_hangs_the_readers(string form, int trials)
    {
        var original = form switch
        {
            "csv" => Encoding.UTF8.GetBytes(Csv),
            "utf-16" => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Csv)],
            "gzip" => Packed.Gzip(Encoding.UTF8.GetBytes(Csv)),
            "zip" => Packed.Zip(("a.csv", Csv)),
            _ => Packed.Workbook(
                [["x", "label"], .. Enumerable.Range(0, 9).Select(object?[] (row) => [row * 1.5, row % 2])]),
        };
        var refused = 0;
        for (var seed = 0; seed < trials; seed++)
        {
            TestContext.Current.CancellationToken.ThrowIfCancellationRequested();
            try
            {
                var dataset = await Files.LoadAsync(Mutate(original, seed));
                Assert.Equal(dataset.Rows.Read, dataset.Count + dataset.Rows.Rejected);
                Assert.All(dataset.Target.Values, value => Assert.True(double.IsFinite(value)));
            }
            catch (InputException)
            {
                refused++;
            }
        }

        Assert.InRange(refused, 1, trials - 1);
    }

    [Fact]
    public void No_recipe_crashes_the_reader()
    {
        var refused = 0;
        foreach (var original in ShippedRecipes.Names.Select(ShippedRecipes.Find))
        {
            for (var seed = 0; seed < 400; seed++)
            {
                try
                {
                    var json = RecipeWriter.ToJson(RecipeReader.Parse(Mutate(original!, seed), "recipe.json"));
                    Assert.Equal(json, RecipeWriter.ToJson(Files.Recipe(json)));
                }
                catch (InputException error) when (error.Message.StartsWith("recipe.json", StringComparison.Ordinal))
                {
                    refused++;
                }
            }
        }

        Assert.InRange(refused, 1, (400 * ShippedRecipes.Names.Count) - 1);
    }

    /// <summary>One seed in eight changes nothing, so that a reader cannot pass by refusing everything.</summary>
    private static byte[] Mutate(byte[] bytes, int seed)
    {
        var random = new Random(seed);
        for (var changes = seed % 8; changes > 0 && bytes.Length > 0; changes--)
        {
            var at = random.Next(bytes.Length);
            var end = Math.Min(bytes.Length, at + random.Next(1, 40));
            bytes = (seed % 3 == 0 ? 0 : random.Next(12)) switch
            {
                < 3 => [.. bytes[..at], (byte)random.Next(256), .. bytes[(at + 1)..]],
                < 8 => [.. bytes[..at], .. Splinters[random.Next(Splinters.Length)], .. bytes[at..]],
                < 10 => [.. bytes[..at], .. bytes[end..]],
                10 => [.. bytes[..end], .. bytes[at..]],
                _ => bytes[..at],
            };
        }

        return bytes;
    }
}
