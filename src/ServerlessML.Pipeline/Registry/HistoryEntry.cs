using System.Text.Json.Serialization;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Registry;

/// <summary>A decision about what is live.</summary>
/// <param name="Version">The version that went live, was held back, or got another threshold.</param>
/// <param name="ReasonDetail">The reason with its code. An entry from a release without codes has none.</param>
/// <param name="Threshold">The one in force afterwards, unless that is the version's own.</param>
internal sealed record HistoryEntry(
    DateTimeOffset At,
    HistoryAction Action,
    int Version,
    string Reason,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] Notice? ReasonDetail = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] double? Threshold = null);

internal enum HistoryAction
{
    Promoted,
    HeldBack,
    PromotedByHand,
    RolledBack,
    ThresholdMoved,
    ThresholdSetByHand,
}
