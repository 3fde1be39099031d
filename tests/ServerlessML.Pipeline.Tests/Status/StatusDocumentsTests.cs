using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Status;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Pipeline.Tests.Status;

public sealed class StatusDocumentsTests : IDisposable
{
    private readonly Rig _rig = new();

    private StatusDocuments Documents => new(_rig.Files);

    public void Dispose() => _rig.Dispose();

    [Fact]
    public async Task A_run_gives_each_warning_with_its_code_and_data()
    {
        await _rig.DropTicketsAsync();
        await _rig.DropTicketsAsync(name: "same.csv");

        var run = await ShowAsync(await _rig.RunAsync());

        var details = run.Items("warningDetails");
        Assert.Equal(run.Texts("warnings"), details.Select(detail => detail.Text("text")));
        Assert.Equal(("duplicateFile", "day-0.csv"), (details[0].Text("code"), details[0].Text("file")));
        Assert.False(run.Has("errorDetail"));
    }

    [Fact]
    public async Task A_run_gives_its_reason_with_a_code()
    {
        await _rig.AddVersionAsync(0);
        await _rig.AddVersionAsync(1);
        await _rig.Registry.RollBackAsync(_rig.Model, Rig.Token);

        var run = await ShowAsync(await _rig.AddVersionAsync(1));

        Assert.Equal("Version 1 has since taken its place.", run.Text("reason"));
        Assert.Equal(run.Text("reason"), run.Text("reasonDetail.text"));
        Assert.Equal(("sinceReplaced", 1), (run.Text("reasonDetail.code"), run.Number("reasonDetail.live")));
    }

    [Fact]
    public async Task A_failed_run_gives_its_error_with_a_code()
    {
        await _rig.DropTicketsAsync();
        await _rig.DropAsync(StorePaths.RecipeFile, new string(' ', RecipeReader.MaxBytes + 1));

        var run = await ShowAsync(await _rig.RunAsync());

        Assert.Equal("recipeTooLarge", run.Text("errorDetail.code"));
        Assert.Equal(run.Text("error"), run.Text("errorDetail.text"));
    }

    [Fact]
    public async Task A_history_entry_has_a_code_unless_a_release_without_codes_stored_it()
    {
        await _rig.AddVersionAsync(0);
        await _rig.AddVersionAsync(1);
        var path = StorePaths.Catalog(_rig.Model);
        var catalog = JsonNode.Parse((await _rig.Files.ReadAsync(path, Rig.Token))!.Content)!;
        catalog["history"]![0]!.AsObject().Remove("reasonDetail");
        await _rig.Files.WriteAsync(path, Encoding.UTF8.GetBytes(catalog.ToJsonString()), Rig.Token);

        await _rig.Registry.RollBackAsync(_rig.Model, Rig.Token);

        var history = JsonElement.Parse(await Documents.ModelAsync("tickets", Rig.Token)).Items("history");
        Assert.False(history[0].Has("reasonDetail"));
        Assert.Equal("madeLiveByHand", history[2].Text("reasonDetail.code"));
    }

    private async Task<JsonElement> ShowAsync(RunRecord run) =>
        JsonElement.Parse(await Documents.RunAsync(run.Id, Rig.Token));
}
