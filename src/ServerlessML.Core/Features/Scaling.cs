namespace ServerlessML.Core.Features;

/// <summary>Brings a quantity to a mean of 0 and a deviation of 1.</summary>
internal readonly record struct Scaling(double Center, double Scale)
{
    // Far beyond any training value, and small enough that no sum of squares overflows.
    private const double Limit = 1e6;

    public static Scaling Fit(IReadOnlyCollection<(double Value, float Weight)> values)
    {
        var weight = values.Sum(entry => (double)entry.Weight);
        if (weight == 0)
        {
            return new Scaling(0, 1);
        }

        // Working in shares of the largest value keeps huge numbers from overflowing.
        var unit = Math.Max(values.Max(entry => Math.Abs(entry.Value)), 1e-300);
        var mean = values.Sum(entry => entry.Value / unit * entry.Weight) / weight;
        var deviation =
            Math.Sqrt(values.Sum(entry => Math.Pow((entry.Value / unit) - mean, 2) * entry.Weight) / weight);
        return new Scaling(mean * unit, deviation > 1e-14 ? deviation * unit : unit + 1);
    }

    public float Apply(double value) => (float)Math.Clamp((value - Center) / Scale, -Limit, Limit);

    public Term Name(string name) => new(name, Counts: false, Center, Scale);
}
