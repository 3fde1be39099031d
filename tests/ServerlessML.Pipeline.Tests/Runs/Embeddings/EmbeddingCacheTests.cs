using System.Collections.Concurrent;
using System.Text.Json;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Pipeline.Tests.Runs.Embeddings;

public sealed class EmbeddingCacheTests : IDisposable
{
    private const string Recipe = """
        { "features": { "note": { "kind": "text", "embedding": true } }, "learners": ["logistic"] }
        """;

    // The dot must not be taken for the start of an extension.
    private readonly Rig _rig = new("notes.v2");
    private readonly List<string> _embedded = [];

    public EmbeddingCacheTests() => _rig.Store.Before = NoteBatchAsync;

    public void Dispose() => _rig.Dispose();

    [Fact]
    public async Task Each_text_is_embedded_once_over_repeats_new_files_and_a_replaced_export()
    {
        await _rig.DropAsync(StorePaths.RecipeFile, Recipe);
        await DropAndRunAsync("first.csv", [.. Topics.Notes.Take(50), .. Topics.Notes.Take(10)]);
        await DropAndRunAsync("second.csv", Topics.Notes.Take(40..60));

        // Long enough for the sweep to take what was made from the replaced file.
        _rig.Clock.Advance(TimeSpan.FromDays(1));
        await DropAndRunAsync("first.csv", Topics.Notes.Take(65));
        _rig.Clock.Advance(TimeSpan.FromDays(1));
        await DropAndRunAsync("third.csv", Topics.Notes.Skip(65));

        Assert.Equal(Topics.Notes.Select(row => row.Note).Order(), _embedded.Order());
        Assert.Empty(await _rig.ListAsync($"{StorePaths.WorkOf(_rig.Model)}/trials"));
    }

    [Fact]
    public async Task What_train_embedded_serves_the_next_drop()
    {
        var file = _rig.Folder.PathOf("first.csv");
        await File.WriteAllTextAsync(file, Topics.Csv(Topics.Notes.Take(60)), Rig.Token);
        await _rig.TrainAsync(RecipeReader.Parse(System.Text.Encoding.UTF8.GetBytes(Recipe), "recipe"), file);

        await DropAndRunAsync("second.csv", Topics.Notes.Skip(60));

        Assert.Equal(Topics.Notes.Count, _embedded.Count);
        Assert.Equal(2, (await PartsAsync()).Count);
    }

    [Fact]
    public async Task A_worker_reads_each_part_once_in_a_run()
    {
        await _rig.DropAsync(StorePaths.RecipeFile, Recipe);
        await DropAndRunAsync("first.csv", Topics.Notes.Take(60));
        var read = new ConcurrentBag<string>();
        _rig.Store.Before = (call, path) =>
        {
            read.Add($"{call} {path}");
            return Task.CompletedTask;
        };

        await DropAndRunAsync("second.csv", Topics.Notes.Skip(60));

        var parts = await PartsAsync();
        Assert.Equal([1, 1], parts.Select(part => read.Count(call => call == $"read {part.Path}")));
    }

    [Fact]
    public async Task A_damaged_part_is_embedded_again()
    {
        await _rig.DropAsync(StorePaths.RecipeFile, Recipe);
        await DropAndRunAsync("first.csv", Topics.Notes.Take(60));
        var part = Assert.Single(await PartsAsync());
        await _rig.Files.WriteAsync(part.Path, new byte[part.Length], Rig.Token);

        await DropAndRunAsync("second.csv", Topics.Notes.Skip(60));

        Assert.Equal(60 + Topics.Notes.Count, _embedded.Count);
    }

    [Fact]
    public async Task Forgetting_a_case_erases_the_texts_that_wait_and_the_run_still_ends()
    {
        await _rig.DropAsync(StorePaths.RecipeFile, Recipe);
        var eraser = new CaseEraser(_rig.Cases, _rig.Spool, _rig.Files);
        string[] left = ["not looked at"];
        _rig.Store.Once("read", "/texts/", async () =>
        {
            await eraser.ForgetAsync(_rig.Model, "any", Rig.Token);
            left = await _rig.ListAsync(StorePaths.TrialsOf(_rig.Model));
        });

        await DropAndRunAsync("first.csv", Topics.Notes);

        Assert.DoesNotContain(left, path => !path.EndsWith("plan.json", StringComparison.Ordinal));
    }

    private async Task DropAndRunAsync(string name, IEnumerable<(string, bool)> notes)
    {
        await _rig.DropAsync(name, Topics.Csv(notes));
        Assert.Equal(RunStatus.Succeeded, (await _rig.RunAsync()).Status);
    }

    private async Task<List<StoredFile>> PartsAsync()
    {
        var files = await _rig.Files.ListAsync(StorePaths.IngestedOf(_rig.Model), Rig.Token);
        return [.. files.Where(file => file.Path.EndsWith(".embeddings", StringComparison.Ordinal))];
    }

    private async Task NoteBatchAsync(string call, string path)
    {
        if (call == "read" && path.Contains("/texts/") && await _rig.Files.ReadAsync(path, Rig.Token) is { } batch)
        {
            lock (_embedded)
            {
                _embedded.AddRange(JsonElement.Parse(batch.Content).GetProperty("texts").Deserialize<string[]>()!);
            }
        }
    }
}
