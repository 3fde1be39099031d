using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Pipeline.Telemetry;

namespace ServerlessML.Pipeline.Scoring;

/// <summary>
/// The model to score with, or why there is none. With both, the model is an earlier one that stands in.
/// </summary>
internal sealed record Lookup(LiveModel? Model, string? Problem = null);

/// <summary>Follows each model's live pointer, and goes on with the version in memory while it cannot.</summary>
internal sealed class LiveModels(IStore store, TimeProvider time, ILogger logger)
{
    public static readonly TimeSpan RefreshInterval = TimeSpan.FromSeconds(1);

    /// <summary>How long messages wait for a slow store, when there is a model to go on with and when not.</summary>
    private static readonly (TimeSpan WithModel, TimeSpan Without) Patience =
        (TimeSpan.FromSeconds(2), TimeSpan.FromSeconds(20));

    private const int MaxNames = 1000;

    private readonly ModelRegistry _registry = new(store, time);
    private readonly ConcurrentDictionary<string, Slot> _slots = new();

    public ValueTask<Lookup> GetAsync(string name, CancellationToken cancellation)
    {
        if (!_slots.TryGetValue(name, out var slot))
        {
            if (!ModelName.TryParse(name, out var model))
            {
                return new(new Lookup(null, $"There is no such model. {ModelName.Rule}"));
            }

            ForgetUnknownNames();
            slot = _slots.GetOrAdd(name, _ => new Slot(model));
        }

        return time.GetTimestamp() < slot.FreshUntil ? new(slot.Known) : RefreshAsync(slot, cancellation);
    }

    private async ValueTask<Lookup> RefreshAsync(Slot slot, CancellationToken cancellation)
    {
        lock (slot)
        {
            // All callers share one load and one deadline, so a store that hangs delays them once.
            if (slot.Loading.IsCompleted)
            {
                slot.Loading = Task.Run(() => LoadAsync(slot), CancellationToken.None);
                var patience = slot.Known.Model is null ? Patience.Without : Patience.WithModel;
                slot.Waiting = Task.WhenAny(slot.Loading.WaitAsync(patience, time, CancellationToken.None));
            }
        }

        await slot.Waiting.WaitAsync(cancellation);
        return slot.Known;
    }

    private async Task LoadAsync(Slot slot)
    {
        var known = slot.Known;
        try
        {
            slot.Known = await LoadAsync(slot.Name, known.Model);
        }
        catch (Exception error)
        {
            var cause = Faults.Describe(error);
            slot.Known = known with { Problem = $"The live version cannot be loaded. {cause}" };
            if (slot.Known != known)
            {
                // Unless the model exists, its name is only a message's text, and the cause may quote it.
                var exists = known.Model is not null || error is UnreadableException;
                logger.ModelUnavailable(exists ? cause : error.GetType().Name);
            }
        }

        slot.FreshUntil = time.GetTimestamp() + (long)(RefreshInterval.TotalSeconds * time.TimestampFrequency);
    }

    private async Task<Lookup> LoadAsync(ModelName name, LiveModel? loaded)
    {
        var catalog = await _registry.FindAsync(name, CancellationToken.None);
        if (catalog?.Find(catalog.Live) is not { } live)
        {
            return new Lookup(null, $"There is no model '{name}' with a live version.");
        }

        if (live.Version != loaded?.Version || live.Checksum != loaded.Checksum)
        {
            var model = await new StoredVersion(store, name, live).LoadModelAsync(CancellationToken.None);
            loaded = new LiveModel(new ScoringModel(name.ToString(), live.Version, model), live.Checksum);
            logger.ModelLoaded(name, live.Version);
        }

        return new Lookup(loaded);
    }

    // Senders choose the names, so those that name nothing must not fill the memory.
    private void ForgetUnknownNames()
    {
        if (_slots.Count >= MaxNames)
        {
            foreach (var unknown in _slots.Where(slot => slot.Value.Known.Model is null))
            {
                _slots.TryRemove(unknown);
            }
        }
    }

    private sealed class Slot(ModelName name)
    {
        public ModelName Name => name;

        public Lookup Known { get; set; } = new(null, "The store did not answer in time.");

        public long FreshUntil { get; set; }

        public Task Loading { get; set; } = Task.CompletedTask;

        public Task Waiting { get; set; } = Task.CompletedTask;
    }
}
