namespace ServerlessML.Training.Datasets;

/// <summary>Lengths of time in the unit that dates are held in.</summary>
internal static class Seconds
{
    public const double PerYear = 365.25 * TimeSpan.SecondsPerDay;
}
