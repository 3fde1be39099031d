using System.Text.Json.Serialization;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Training.Evaluation;

namespace ServerlessML.Pipeline.Registry;

/// <summary>
/// A model's versions and what is live. They share one document, so that a single conditional write numbers a version,
/// records a decision and moves the pointer.
/// </summary>
/// <param name="Latest">The version that the newest finished run made or reused.</param>
/// <param name="LatestAsOf">When that run looked at its files.</param>
internal sealed record Catalog(
    IReadOnlyList<VersionEntry> Versions,
    IReadOnlyList<HistoryEntry> History,
    int Latest,
    DateTimeOffset LatestAsOf,
    int? Live = null) : Document
{
    private const int FormatWithThresholds = 2;

    public static Catalog Empty { get; } = new([], [], 0, DateTimeOffset.MinValue);

    /// <summary>
    /// A release that knows no moved thresholds would score with the wrong one, so it must refuse these.
    /// </summary>
    [JsonPropertyOrder(-1)]
    public override int Format =>
        History.Any(entry => entry.Threshold is not null) ? FormatWithThresholds : base.Format;

    /// <summary>The decision that made things as they are.</summary>
    [JsonIgnore]
    public HistoryEntry? LastMove => History.LastOrDefault(entry => entry.Action != HistoryAction.HeldBack);

    [JsonIgnore]
    public Serving? Serving => Live is { } live ? new Serving(live, LastMove?.Threshold) : null;

    public VersionEntry? Find(int? version) => Versions.FirstOrDefault(entry => entry.Version == version);

    /// <summary>What a rollback leads to. Each rollback undoes one promotion, or one move of the threshold.</summary>
    public Serving? Previous()
    {
        Stack<Serving> served = [];
        foreach (var entry in History)
        {
            if (entry.Action == HistoryAction.RolledBack)
            {
                served.Pop();
            }
            else if (entry.Action != HistoryAction.HeldBack)
            {
                served.Push(new Serving(entry.Version, entry.Threshold));
            }
        }

        return served.Count > 1 ? served.ElementAt(1) : null;
    }

    /// <summary>The changes to what is live that an earlier state of this catalog did not have.</summary>
    public IEnumerable<HistoryEntry> MovesSince(Catalog earlier) =>
        History.Skip(earlier.History.Count).Where(entry => entry.Action != HistoryAction.HeldBack);

    /// <summary>Adds to the history, and makes the entry's version live unless it was held back.</summary>
    public Catalog Append(HistoryEntry entry) => this with
    {
        History = [.. History, entry],
        Live = entry.Action == HistoryAction.HeldBack ? Live : entry.Version,
    };
}

/// <summary>What answers messages.</summary>
/// <param name="Threshold">Null for the one that the version was trained with.</param>
internal sealed record Serving(int Version, double? Threshold);

/// <param name="Fingerprint">A hash of the recipe and the files' contents.</param>
/// <param name="Checksum">The SHA-256 of the model file.</param>
/// <param name="Figure">Its value of the metric that the candidates were ranked by.</param>
internal sealed record VersionEntry(
    int Version,
    DateTimeOffset Created,
    string Run,
    string Fingerprint,
    string Folder,
    string Checksum,
    string Winner,
    Metric? Figure = null);
