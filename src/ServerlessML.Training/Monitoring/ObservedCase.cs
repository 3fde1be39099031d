namespace ServerlessML.Training.Monitoring;

/// <summary>Why a case was, or was not, put before a person.</summary>
internal enum Route
{
    Escalated,
    Audited,
    Passed,
}

/// <summary>A scored message, as far as statistics need it.</summary>
/// <param name="Score">Its probability, or <see cref="AlwaysCaught"/>.</param>
/// <param name="AuditRate">The chance that it had of being audited, if it passed.</param>
/// <param name="Label">Null without an outcome. For two classes, 1 for the positive one and 0 for the other.</param>
internal readonly record struct ObservedCase(double Score, Route Route, double AuditRate, double? Label)
{
    /// <summary>The score of a case that reaches a person at any threshold, by a rule or for want of a score.</summary>
    public const double AlwaysCaught = 2;
}

/// <summary>A case with an outcome, standing for others like it that have none.</summary>
/// <param name="Index">Among the cases that were weighed.</param>
/// <param name="Weight">How many cases it stands for.</param>
/// <param name="MissWeight">
/// What a case that passed at about the same time would weigh. Null where the outcomes of that time are no sample of
/// the traffic, and so say nothing of what was missed.
/// </param>
/// <param name="IsImputed">Whether it is only a guess at cases of a kind that nobody has answered.</param>
internal readonly record struct WeightedOutcome(
    int Index, double Score, double Label, double Weight, double? MissWeight = null, bool IsImputed = false);
