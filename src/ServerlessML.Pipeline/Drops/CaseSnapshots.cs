using System.Text.Json;
using System.Text.Json.Serialization;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Pipeline.Drops;

/// <summary>Names the labelled cases that a model's runs train on beside its drops.</summary>
/// <param name="Taken">When the cases were read. Outcomes after that count towards the next snapshot.</param>
/// <param name="Checksum">The SHA-256 of the file of cases, which is named after it.</param>
/// <param name="Question">What the labels answer. Yes to one question says nothing of another.</param>
internal sealed record CaseSnapshot(DateTimeOffset Taken, string Checksum, int Count, string Question) : Document
{
    public static string QuestionOf(Recipe recipe)
    {
        var column = ColumnName.Normalize(recipe.TargetColumn().Name);
        var positives = (recipe.Target?.Positive ?? []).Order(StringComparer.OrdinalIgnoreCase);
        return string.Join('\n', [column, recipe.Target?.Contains, .. positives]).ToUpperInvariant();
    }
}

internal sealed record CaseSnapshotFile(IReadOnlyList<LabelledCase> Cases) : Document;

/// <summary>
/// A model's snapshot of labelled cases. Cases change all the time, and every activity of a run must see the same rows.
/// </summary>
internal sealed class CaseSnapshots(IStore store, ModelName model)
{
    /// <summary>What a version's list of files calls the cases.</summary>
    public const string DisplayName = "reviewed cases";

    private readonly string _folder = StorePaths.LabelledCases(model);

    private string PointerPath => $"{_folder}/current.json";

    public Task<CaseSnapshot?> FindAsync(CancellationToken cancellation) =>
        store.ReadAsync(PointerPath, CaseSnapshotJson.Default.CaseSnapshot, cancellation);

    /// <summary>The snapshot that a run under this recipe trains on, if any.</summary>
    public async Task<CaseSnapshot?> FindForAsync(Recipe recipe, CancellationToken cancellation)
    {
        var snapshot = recipe.Review is null ? null : await FindAsync(cancellation);
        return snapshot?.Question == CaseSnapshot.QuestionOf(recipe) ? snapshot : null;
    }

    /// <exception cref="FileChangedException">Another snapshot has taken its place.</exception>
    public async Task<IReadOnlyList<LabelledCase>> ReadAsync(CaseSnapshot snapshot, CancellationToken cancellation) =>
        await FindCasesAsync(snapshot, cancellation) ?? throw new FileChangedException(PathOf(snapshot));

    /// <returns>False when another writer came first.</returns>
    public async Task<bool> TryReplaceAsync(
        CaseSnapshot? expected,
        IReadOnlyList<LabelledCase> cases,
        DateTimeOffset taken,
        string question,
        CancellationToken cancellation)
    {
        var json = CaseSnapshotJson.Default;
        var pointer = await store.ReadAsync(PointerPath, cancellation);
        var found = pointer is null ? null : Documents.Parse(PointerPath, pointer.Content, json.CaseSnapshot);
        if (found != expected)
        {
            return false;
        }

        // The cases come first, so a snapshot that the pointer names is always whole.
        var content = JsonSerializer.SerializeToUtf8Bytes(new CaseSnapshotFile(cases), json.CaseSnapshotFile);
        var snapshot = new CaseSnapshot(taken, Hash.Checksum(content), cases.Count, question);
        await store.WriteAsync(PathOf(snapshot), content, cancellation);

        var newPointer = JsonSerializer.SerializeToUtf8Bytes(snapshot, json.CaseSnapshot);
        var isReplaced = await store.TryWriteAsync(PointerPath, newPointer, pointer?.Version, cancellation);
        await DeleteUnusedAsync([.. PathsOf(expected), .. PathsOf(snapshot)], cancellation);
        return isReplaced;
    }

    /// <summary>
    /// Takes cases out of the snapshot, and with it out of every later run. It also deletes the stray files that
    /// killed writers have left, since those may hold the cases too.
    /// </summary>
    public async Task RemoveAsync(IReadOnlyCollection<string> ids, CancellationToken cancellation)
    {
        string[] paths = [.. (await store.ListAsync(_folder, cancellation)).Select(file => file.Path)];
        while (!await TryRemoveAsync(ids, paths, cancellation))
        {
            // Another writer came first, and its snapshot may hold the cases too.
        }

        await DeleteUnusedAsync(paths, cancellation);
    }

    /// <param name="paths">The files that were in the folder before this call.</param>
    private async Task<bool> TryRemoveAsync(
        IReadOnlyCollection<string> ids, string[] paths, CancellationToken cancellation)
    {
        var snapshot = await FindAsync(cancellation);
        var cases = snapshot is null ? null : await FindCasesAsync(snapshot, cancellation);
        var others = (cases ?? []).ExceptBy(ids, one => one.Id).ToList();
        var isUnchanged = others.Count == (snapshot?.Count ?? 0);
        var hasStrayFiles = paths.Except(PathsOf(snapshot)).Any();
        if (isUnchanged && !hasStrayFiles)
        {
            return true;
        }

        // A stray file's writer may still be at work. Once the pointer is rewritten, its conditional write fails, so
        // the file is safe to delete. Where there was no snapshot, the new one is empty and answers no question.
        var taken = snapshot?.Taken ?? DateTimeOffset.MinValue;
        return await TryReplaceAsync(snapshot, others, taken, snapshot?.Question ?? "", cancellation);
    }

    private async Task<IReadOnlyList<LabelledCase>?> FindCasesAsync(
        CaseSnapshot snapshot, CancellationToken cancellation) =>
        (await store.ReadAsync(PathOf(snapshot), CaseSnapshotJson.Default.CaseSnapshotFile, cancellation))?.Cases;

    private async Task DeleteUnusedAsync(string[] paths, CancellationToken cancellation)
    {
        var current = await FindAsync(cancellation);
        foreach (var path in paths.Except(PathsOf(current)))
        {
            await store.DeleteAsync(path, cancellation);
        }
    }

    private string[] PathsOf(CaseSnapshot? snapshot) =>
        snapshot is null ? [PointerPath] : [PointerPath, PathOf(snapshot)];

    private string PathOf(CaseSnapshot snapshot) => $"{_folder}/{snapshot.Checksum}.json";
}

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, MaxDepth = 128)]
[JsonSerializable(typeof(CaseSnapshot))]
[JsonSerializable(typeof(CaseSnapshotFile))]
internal sealed partial class CaseSnapshotJson : JsonSerializerContext;
