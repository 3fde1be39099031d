namespace ServerlessML.Pipeline.Cases;

/// <summary>What the monitor needs of a case. It holds nothing that a sender or a reviewer wrote.</summary>
/// <param name="Scored">When the message was answered.</param>
/// <param name="Version">The version that was live.</param>
/// <param name="Value">The probability, or the predicted number; 0 for an unscored case.</param>
/// <param name="PredictedClass">The likeliest class. Null for regression, and for an unscored case.</param>
/// <param name="Audit">Whether it passed and was drawn for review. An escalated case is never an audit.</param>
/// <param name="AuditRate">The chance of being drawn that a case which passed then had.</param>
internal readonly record struct CaseSummary(
    DateTimeOffset Scored,
    int Version,
    bool IsScored,
    double Value,
    string? PredictedClass,
    bool Escalate,
    bool Audit,
    double AuditRate)
{
    /// <summary>Whether a rule escalated it, so that no threshold would have let it pass.</summary>
    public bool ByRule { get; init; }

    /// <summary>The name of its true class, or its true number in the invariant culture.</summary>
    public string? Label { get; init; }

    /// <summary>When <see cref="Label"/> was stored, or last corrected.</summary>
    public DateTimeOffset? Labelled { get; init; }
}
