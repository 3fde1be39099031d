namespace ServerlessML.Integration.Tests;

/// <summary>One call of an activity, as an engine's history holds it.</summary>
/// <param name="Input">In the array that it travels in.</param>
/// <param name="Output">Null while the call is queued.</param>
internal sealed record RecordedCall(string Activity, string Input, string? Output);
