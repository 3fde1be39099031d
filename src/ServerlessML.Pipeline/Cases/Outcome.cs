namespace ServerlessML.Pipeline.Cases;

/// <summary>The truth about a case, as a person or a system gave it.</summary>
/// <param name="Label">A class's name or a number. Null withdraws the outcome before it.</param>
/// <param name="At">When it was given. For one from the queue, when it entered the queue.</param>
/// <param name="MessageId">Set for one from the queue, which may deliver it again or out of order.</param>
internal sealed record Outcome(
    string? Label, DateTimeOffset At, string? By = null, string? Note = null, string? MessageId = null)
{
    public const int MaxByLength = 200;
    public const int MaxNoteLength = 1000;
}

/// <summary>An outcome, and the id of the case that it is for.</summary>
internal sealed record CaseOutcome(string Id, Outcome Outcome);

internal enum OutcomeEffect
{
    /// <summary>It is in its case's record.</summary>
    Stored,

    /// <summary>It changed the label of a case that had one.</summary>
    Corrected,

    /// <summary>It was there already, and changed nothing.</summary>
    Repeated,

    /// <summary>There is no such case. It waits for one.</summary>
    Early,
}
