namespace ServerlessML.Scoring.Models;

/// <summary>A model's answer for one row of cells.</summary>
/// <param name="Class">The likeliest class; null for regression.</param>
/// <param name="Value">
/// The probability of the positive class, or of the likeliest among many, or the predicted number.
/// </param>
/// <param name="Reasons">Why the row is escalated, the strongest first; empty when it is not.</param>
internal readonly record struct RowScore(string? Class, double Value, bool Escalate, IReadOnlyList<Reason> Reasons);
