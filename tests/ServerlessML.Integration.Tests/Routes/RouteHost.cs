using System.Text;
using System.Text.Json;
using Microsoft.Extensions.Logging.Abstractions;
using ServerlessML.Pipeline.Drops;
using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Runs.Orchestration;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Integration.Tests.Routes;

/// <summary>A host that serves the routes. Tests share it, and each has a model of its own.</summary>
public abstract class RouteHost : IAsyncLifetime
{
    private const string Review = """{ "review": { "audit": 0 },""";

    private static int _models;

    private protected TemporaryFolder Folder { get; } = new();

    internal IStore Store { get; private protected set; } = null!;

    /// <summary>All that the host has logged.</summary>
    internal abstract string Log { get; }

    public abstract ValueTask InitializeAsync();

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Sends a request, and fails unless the OpenAPI document allows the answer.</summary>
    /// <param name="path">Below <c>/api/</c>.</param>
    /// <param name="body">Makes it a POST. Anything but a string is sent as JSON.</param>
    internal async Task<Answer> CallAsync(string path, object? body = null)
    {
        var answer = await SendAsync(path, body is null or string ? (string?)body : JsonSerializer.Serialize(body));
        await OpenApiDocument.AssertAllowsAsync(body is null ? "get" : "post", $"/api/{path}", answer);
        if (path == "score")
        {
            // On a busy machine the database may be too slow for the scorer, and the cases then come a little later.
            await Eventually.TrueAsync(HaveAllCasesArrivedAsync);
        }
        return answer;
    }

    internal abstract Task<Answer> SendAsync(string path, string? body = null, params (string, string)[] headers);

    internal async Task<string> NewModelAsync(bool review = true)
    {
        var model = $"tickets-{Interlocked.Increment(ref _models)}";
        await TrainAsync(model, batch: 1, review);
        return model;
    }

    internal Task<RunRecord> TrainAsync(string model, int batch, bool review = true) => TrainAsync(
        model, Tickets.Csv(batch), review ? Review + Tickets.Recipe[1..] : Tickets.Recipe, $"day-{batch}.csv");

    internal Task<RunRecord> TrainAsync(string model, string csv, string recipe, string file = "rows.csv") =>
        new UploadTrainer(Store, TimeProvider.System, NullLogger.Instance, progress: _ => { }).TrainAsync(
            ModelName.Parse(model),
            Upload.NameAll([Folder.Write($"{model}/{file}", csv)]),
            RecipeReader.Parse(Encoding.UTF8.GetBytes(recipe), StorePaths.RecipeFile),
            TestContext.Current.CancellationToken);

    /// <summary>A new model that has an open case for each id.</summary>
    internal async Task<string> NewModelWithCasesAsync(params string[] ids)
    {
        var model = await NewModelAsync();
        await CallAsync("score", $"[{string.Join(',', ids.Select(id => Tickets.Message(id, model: model)))}]");
        return model;
    }

    private protected abstract ValueTask StopAsync();

    private protected virtual async Task<bool> HaveAllCasesArrivedAsync() =>
        await Store.ListAsync(StorePaths.SpooledCases, TestContext.Current.CancellationToken) is [];
}
