namespace ServerlessML.Core.Models;

/// <summary>A model's answer for one row.</summary>
/// <param name="Class">The likeliest class; null for regression.</param>
/// <param name="Value">
/// The probability of the positive class, or of the likeliest among many, or the predicted number.
/// </param>
/// <param name="Reasons">Why the row is escalated, the strongest first; empty when it is not.</param>
internal readonly record struct Verdict(string? Class, double Value, bool Escalate, IReadOnlyList<Reason> Reasons);

/// <param name="Feature">The column.</param>
/// <param name="Value">The word, phrase or value in it.</param>
/// <param name="Effect">How far the probability falls when it is taken away; 1 for a rule.</param>
/// <param name="Rule">Set when the reason is a rule and not the model: <c>always</c> or <c>threshold</c>.</param>
internal sealed record Reason(string Feature, string Value, double Effect, string? Rule = null);
