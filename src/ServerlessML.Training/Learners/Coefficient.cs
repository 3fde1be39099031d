namespace ServerlessML.Training.Learners;

/// <param name="Class">Set when each class has its own coefficients.</param>
internal sealed record Coefficient(
    string Term,
    double Estimate,
    double? StdError = null,
    double? Statistic = null,
    double? PValue = null,
    string? Class = null)
{
    public const string Intercept = "(intercept)";
}
