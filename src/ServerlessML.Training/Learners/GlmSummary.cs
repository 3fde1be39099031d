namespace ServerlessML.Training.Learners;

/// <summary>How well a generalised linear model fits as a whole.</summary>
/// <param name="Test"><c>z</c>, or <c>t</c> where the dispersion is estimated.</param>
internal sealed record GlmSummary(
    string Family,
    string Link,
    string Test,
    double Deviance,
    double NullDeviance,
    double Dispersion,
    double? Aic);
