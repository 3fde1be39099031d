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
    public async Task<IReadOnlyList<LabelledCase>> ReadAsync(CaseSnapshot snapshot, CancellationToken cancellation)
    {
        var path = PathOf(snapshot);
        var file = await store.ReadAsync(path, CaseSnapshotJson.Default.CaseSnapshotFile, cancellation);
        return file?.Cases ?? throw new FileChangedException(path);
    }

    /// <summary>False when another writer has replaced the expected snapshot first.</summary>
    public async Task<bool> TryReplaceAsync(
        CaseSnapshot? expected,
        IReadOnlyList<LabelledCase> cases,
        DateTimeOffset taken,
        string question,
        CancellationToken cancellation)
    {
        var content =
            JsonSerializer.SerializeToUtf8Bytes(new CaseSnapshotFile(cases), CaseSnapshotJson.Default.CaseSnapshotFile);
        var snapshot = new CaseSnapshot(taken, Hash.Checksum(content), cases.Count, question);

        // The cases come first, so a snapshot that the pointer names is always whole.
        await store.WriteAsync(PathOf(snapshot), content, cancellation);
        var isReplaced = await TryPointToAsync(snapshot, expected, cancellation);
        var current = await FindAsync(cancellation);
        foreach (var unused in new[] { snapshot, expected }.OfType<CaseSnapshot>())
        {
            if (PathOf(unused) != PathOf(current ?? unused))
            {
                await store.DeleteAsync(PathOf(unused), cancellation);
            }
        }

        return isReplaced;
    }

    /// <summary>Takes a case out of the snapshot, and with it out of every later run.</summary>
    public async Task RemoveAsync(string id, CancellationToken cancellation)
    {
        while (await FindAsync(cancellation) is { } snapshot)
        {
            var cases = await ReadAsync(snapshot, cancellation);
            var others = cases.Where(one => one.Id != id).ToList();
            if (others.Count == cases.Count
                || await TryReplaceAsync(snapshot, others, snapshot.Taken, snapshot.Question, cancellation))
            {
                break;
            }
        }

        await DeleteLeftoversAsync(cancellation);
    }

    private async Task<bool> TryPointToAsync(
        CaseSnapshot snapshot, CaseSnapshot? expected, CancellationToken cancellation)
    {
        var type = CaseSnapshotJson.Default.CaseSnapshot;
        var pointer = await store.ReadAsync(PointerPath, cancellation);
        var current = pointer is null ? null : Documents.Parse(PointerPath, pointer.Content, type);
        var content = JsonSerializer.SerializeToUtf8Bytes(snapshot, type);
        return current == expected && await store.TryWriteAsync(PointerPath, content, pointer?.Version, cancellation);
    }

    /// <summary>A writer that was killed may have left a file of cases that no pointer names.</summary>
    private async Task DeleteLeftoversAsync(CancellationToken cancellation)
    {
        var files = await store.ListAsync(_folder, cancellation);
        var current = await FindAsync(cancellation);
        string[] inUse = current is null ? [PointerPath] : [PointerPath, PathOf(current)];
        foreach (var path in files.Select(file => file.Path).Except(inUse))
        {
            await store.DeleteAsync(path, cancellation);
        }
    }

    private string PathOf(CaseSnapshot snapshot) => $"{_folder}/{snapshot.Checksum}.json";
}

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, MaxDepth = 128)]
[JsonSerializable(typeof(CaseSnapshot))]
[JsonSerializable(typeof(CaseSnapshotFile))]
internal sealed partial class CaseSnapshotJson : JsonSerializerContext;
