using System.Text.Json.Serialization;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Evaluation;

namespace ServerlessML.Pipeline.Registry;

/// <summary>
/// A model's versions and which of them is live. They share one document, so that a single conditional write
/// numbers a version, records the gate's decision and moves the pointer.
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
    public static Catalog Empty { get; } = new([], [], 0, DateTimeOffset.MinValue);

    public VersionEntry? Find(int? version) => Versions.FirstOrDefault(entry => entry.Version == version);

    /// <summary>The version that a rollback leads to. Each rollback undoes one promotion.</summary>
    public int? Previous()
    {
        Stack<int> served = [];
        foreach (var entry in History)
        {
            if (entry.Action == HistoryAction.RolledBack)
            {
                served.Pop();
            }
            else if (entry.Action != HistoryAction.HeldBack)
            {
                served.Push(entry.Version);
            }
        }

        return served.Count > 1 ? served.ElementAt(1) : null;
    }

    /// <summary>The promotions and rollbacks that an earlier state of this catalog did not have.</summary>
    public IEnumerable<HistoryEntry> MovesSince(Catalog earlier) =>
        History.Skip(earlier.History.Count).Where(entry => entry.Action != HistoryAction.HeldBack);

    /// <summary>Adds to the history, and makes the entry's version live unless it was held back.</summary>
    public Catalog Append(HistoryEntry entry) => this with
    {
        History = [.. History, entry],
        Live = entry.Action == HistoryAction.HeldBack ? Live : entry.Version,
    };
}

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

/// <param name="Version">The version that went live, or was held back.</param>
/// <param name="ReasonDetail">The reason with its code. An entry from a release without codes has none.</param>
internal sealed record HistoryEntry(
    DateTimeOffset At,
    HistoryAction Action,
    int Version,
    string Reason,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Notice? ReasonDetail = null);

internal enum HistoryAction
{
    Promoted,
    HeldBack,
    PromotedByHand,
    RolledBack,
}
