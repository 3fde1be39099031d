namespace ServerlessML.Training.Learners;

/// <summary>A term of a linear model, in its column's own unit.</summary>
/// <param name="Statistic">The Wald statistic: the estimate over its standard error.</param>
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
