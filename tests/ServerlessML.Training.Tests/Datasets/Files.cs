using System.Globalization;
using System.Text;
using System.Text.Json;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Tests.Datasets;

/// <summary>Takes files in memory through ingest and load.</summary>
internal static class Files
{
    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static Recipe Recipe(string json) => RecipeReader.Parse(Encoding.UTF8.GetBytes(json), "recipe.json");

    public static string Table(string header, int rows, Func<int, FormattableString> row) =>
        $"{header}\n{string.Join('\n', Enumerable.Range(0, rows).Select(row).Select(FormattableString.Invariant))}\n";

    public static async Task<IngestedSource> IngestAsync(byte[] bytes, Recipe recipe, string name = "a.csv")
    {
        var parquet = new MemoryStream();
        var file = await FileIngestor.RunAsync(new MemoryStream(bytes), name, recipe, parquet, null, Cancellation);
        var stored = JsonSerializer.Deserialize<IngestedFile>(JsonSerializer.Serialize(file))!;
        return new IngestedSource(stored, _ => Task.FromResult<Stream>(new MemoryStream(parquet.ToArray())));
    }

    public static async Task<Dataset> LoadAsync(byte[] bytes, string recipe = "{}") =>
        await DatasetLoader.LoadAsync([await IngestAsync(bytes, Recipe(recipe))], Recipe(recipe), null, Cancellation);

    public static Task<Dataset> LoadAsync(string csv, string recipe = "{}") => LoadAsync([csv], recipe);

    /// <summary>The files are named a.csv, b.csv and so on, from the oldest.</summary>
    public static async Task<Dataset> LoadAsync(
        string[] files,
        string recipe = "{}",
        TextWriter? rejected = null,
        LoadBudget? budget = null)
    {
        var sources = await Task.WhenAll(files.Select((csv, index) =>
            IngestAsync(Encoding.UTF8.GetBytes(csv), Recipe(recipe), $"{(char)('a' + index)}.csv")));
        return await DatasetLoader.LoadAsync(
            sources, Recipe(recipe), rejected, budget ?? new LoadBudget(), Cancellation);
    }

    public static async Task<string> RefusalAsync(string csv, string recipe = "{}") =>
        (await Assert.ThrowsAsync<InputException>(() => LoadAsync(csv, recipe))).Message;

    public static Column Feature(this Dataset dataset, string name) =>
        dataset.Features.Single(feature => feature.Spec.Name == name);

    public static double[] Numbers(this Dataset dataset, string name) => ((NumericColumn)dataset.Feature(name)).Values;

    public static string[] Names(this Dataset dataset) => [.. dataset.Features.Select(feature => feature.Spec.Name)];

    public static string[] WarningTexts(this Dataset dataset) => [.. dataset.Warnings.Select(warning => warning.Text)];

    /// <summary>All that a model would see, a line for each row.</summary>
    public static string[] Content(this Dataset dataset) =>
    [
        $"{dataset.Target.Task} {string.Join('|', dataset.Target.Classes)} {dataset.Rows}",
        string.Join('|', dataset.Features.Select(feature => feature.Spec.Kind)),
        .. Enumerable.Range(0, dataset.Count).Select(row => string.Join(
            '|',
            dataset.Features
                .Select(feature => feature[row].Text ?? feature[row].Number.ToString(CultureInfo.InvariantCulture))
                .Append(FormattableString.Invariant($"{dataset.Target.Values[row]} {dataset.Keys?[row]}")))),
    ];
}
