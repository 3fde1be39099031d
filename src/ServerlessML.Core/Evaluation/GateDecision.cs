namespace ServerlessML.Core.Evaluation;

/// <summary>Whether a version should go live, and the figures that decided it.</summary>
/// <param name="Reason">One or two plain sentences, with the figures.</param>
/// <param name="Candidate">The deciding figure of the new version; its baseline is chance.</param>
/// <param name="Live">The same figure of the live version, where the two can be compared.</param>
/// <param name="SameRows">Whether both were measured on the same rows, which neither trained on.</param>
internal sealed record GateDecision(
    bool Promote,
    string Reason,
    Figure? Candidate = null,
    double? Live = null,
    bool SameRows = false);
