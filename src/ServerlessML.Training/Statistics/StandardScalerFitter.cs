using ServerlessML.Scoring.Encodings;

namespace ServerlessML.Training.Statistics;

internal static class StandardScalerFitter
{
    private const double SmallestUnit = 1e-300;

    // Below this share of the largest value, a deviation is only rounding.
    private const double RoundingError = 1e-14;

    public static StandardScaler Fit(IReadOnlyCollection<(double Value, float Weight)> values)
    {
        var weight = values.Sum(entry => (double)entry.Weight);
        if (weight == 0)
        {
            return new StandardScaler(Center: 0, Scale: 1);
        }

        // Working in shares of the largest value keeps huge numbers from overflowing.
        var unit = Math.Max(values.Max(entry => Math.Abs(entry.Value)), SmallestUnit);
        var mean = values.Sum(entry => entry.Value / unit * entry.Weight) / weight;
        var variance = values.Sum(entry => Math.Pow((entry.Value / unit) - mean, 2) * entry.Weight) / weight;
        var deviation = Math.Sqrt(variance);
        return new StandardScaler(mean * unit, deviation > RoundingError ? deviation * unit : unit + 1);
    }
}
