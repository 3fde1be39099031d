using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Evaluation;

namespace ServerlessML.Training.Promotion;

/// <summary>Whether a version should go live, and the metrics that decided it.</summary>
/// <param name="Reason">One or two plain sentences, with the figures.</param>
/// <param name="Candidate">The deciding metric of the new version; its baseline is chance.</param>
/// <param name="Live">The same metric of the live version, where the two can be compared.</param>
/// <param name="SameRows">Whether both were measured on the same rows, which neither trained on.</param>
/// <param name="ReasonDetail">The reason with its code. A version from a release without codes has none.</param>
internal sealed record GateDecision(
    bool Promote,
    string Reason,
    Metric? Candidate = null,
    double? Live = null,
    bool SameRows = false,
    Notice? ReasonDetail = null)
{
    public static GateDecision Of(bool promote, Notice reason, Metric? candidate = null) =>
        new(promote, reason.Text, candidate, ReasonDetail: reason);
}
