using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Semantics;
using ServerlessML.Training.Selection;

namespace ServerlessML.Pipeline.Runs.Embeddings;

/// <summary>
/// The embeddings of a run's texts. Those of a file lie beside its ingested form, and go when that does. Those of
/// labelled cases go when the run ends, because a case may be forgotten.
/// </summary>
internal sealed class EmbeddingCache(IStore store, Run run, Experiment experiment)
{
    // A second or two of work, so that even a small file keeps several workers busy.
    private const int TextsInBatch = 200;

    private readonly IngestedFiles _files = new(store, run.Plan);
    private readonly string _runFolder = StorePaths.Texts(run.Plan.Model, run.Record.Id);

    /// <summary>Stores the texts that have no embedding yet in batches, and counts those.</summary>
    public async Task<int> PlanBatchesAsync(CancellationToken cancellation)
    {
        if (!experiment.Embeddings.Columns.Any())
        {
            return 0;
        }

        var parts = await ListPartsAsync(cancellation);
        var isKept = parts.ToLookup(part => _files.IsOfPlan(part.Path));
        var kept = await ReadAsync(isKept[true], cancellation);
        var ofOldFiles = await ReadAsync(isKept[false], cancellation);

        // This worker will probably train too, and then need not read them again.
        Supply(FindUnembedded(), kept.Concat(ofOldFiles));

        var batchCount = 0;
        foreach (var (prefix, texts) in TextsBySource())
        {
            var lacking = texts.Select(text => (Text: text, Key: EmbeddingPart.KeyOf(text)))
                .Where(text => !kept.ContainsKey(text.Key))
                .ToLookup(text => ofOldFiles.ContainsKey(text.Key));

            // A file that replaces an older export takes over its embeddings, which are about to be swept away.
            foreach (var inherited in lacking[true].Chunk(TextsInBatch))
            {
                var entries = inherited.Select(text => KeyValuePair.Create(text.Key, ofOldFiles[text.Key]));
                await EmbeddingPart.WriteAsync(store, prefix, entries, cancellation);
            }

            foreach (var batch in lacking[false].Select(text => text.Text).Chunk(TextsInBatch))
            {
                var path = EmbeddingBatch.PathOf(run, batchCount++);
                await store.WriteAsync(path, new(prefix, batch), RunJson.Default.EmbeddingBatch, cancellation);
            }
        }

        return batchCount;
    }

    /// <summary>Gives the texts in memory their stored embeddings. Any other is embedded when it is read.</summary>
    public async Task LoadAsync(CancellationToken cancellation)
    {
        var unembedded = FindUnembedded();
        if (unembedded.Count == 0)
        {
            return;
        }

        // On the worker that planned the batches, only the parts that were written since are lacking.
        var newestFirst = (await ListPartsAsync(cancellation)).OrderByDescending(part => part.Modified);
        foreach (var part in newestFirst.TakeWhile(_ => unembedded.Count > 0))
        {
            Supply(unembedded, await EmbeddingPart.ReadAsync(store, part.Path, cancellation));
        }
    }

    /// <summary>Gives texts their vectors, and takes them out of the unembedded.</summary>
    private static void Supply(Dictionary<ulong, string[]> unembedded, IEnumerable<KeyValuePair<ulong, float[]>> stored)
    {
        foreach (var (key, vector) in stored)
        {
            foreach (var text in unembedded.Remove(key, out var texts) ? texts : [])
            {
                EmbeddingMemo.Set(text, SentenceEncoders.MiniLm, vector);
            }
        }
    }

    /// <summary>The texts in memory that have no vector yet, by key. Two columns may hold the same text.</summary>
    private Dictionary<ulong, string[]> FindUnembedded() => experiment.Embeddings.Columns
        .SelectMany(column => column.Levels)
        .Where(text => EmbeddingMemo.Find(text, SentenceEncoders.MiniLm) is null)
        .GroupBy(EmbeddingPart.KeyOf)
        .ToDictionary(same => same.Key, same => same.ToArray());

    /// <summary>Each distinct text once: under the first file that has it, or else under the cases.</summary>
    private IEnumerable<(string Prefix, List<string> Texts)> TextsBySource()
    {
        var data = experiment.Data;
        var seen = new HashSet<string>();
        List<string> NewTexts(int start, int end) =>
        [
            .. from column in experiment.Embeddings.Columns
               from row in Enumerable.Range(start, end - start)
               let text = column[row].Text
               where text is not null && seen.Add(text)
               select text,
        ];

        foreach (var (name, start, end) in data.Files)
        {
            yield return (_files.StemOf(run.Plan.Files.First(file => file.Name == name)), NewTexts(start, end));
        }

        yield return ($"{_runFolder}/cases", NewTexts(data.Cases?.Start ?? data.Count, data.Count));
    }

    private async Task<List<StoredFile>> ListPartsAsync(CancellationToken cancellation)
    {
        var ofFiles = await store.ListAsync(StorePaths.IngestedOf(run.Plan.Model), cancellation);
        var ofCases = await store.ListAsync(_runFolder, cancellation);
        return [.. ofFiles.Concat(ofCases).Where(EmbeddingPart.IsPart)];
    }

    private async Task<Dictionary<ulong, float[]>> ReadAsync(
        IEnumerable<StoredFile> parts, CancellationToken cancellation)
    {
        var vectors = new Dictionary<ulong, float[]>();
        foreach (var part in parts)
        {
            foreach (var (key, vector) in await EmbeddingPart.ReadAsync(store, part.Path, cancellation))
            {
                vectors[key] = vector;
            }
        }

        return vectors;
    }
}
