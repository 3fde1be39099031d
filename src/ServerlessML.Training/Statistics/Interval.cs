namespace ServerlessML.Training.Statistics;

/// <summary>A 95% confidence interval.</summary>
internal readonly record struct Interval(double Low, double High)
{
    /// <summary>How many standard errors it reaches to each side.</summary>
    public const double Z = 1.96;

    /// <summary>The standard error that its width implies.</summary>
    public double StandardError => (High - Low) / (2 * Z);

    /// <summary>Wilson's score interval for a share.</summary>
    public static Interval Wilson(double share, double trials)
    {
        const double zSquared = Z * Z;
        var center = ((share * trials) + (zSquared / 2)) / (trials + zSquared);
        var reach = Math.Sqrt(zSquared * ((share * (1 - share) * trials) + (zSquared / 4))) / (trials + zSquared);
        return new Interval(center - reach, center + reach);
    }

    public Interval Within(double min, double max) => new(Math.Clamp(Low, min, max), Math.Clamp(High, min, max));

    public Interval Union(Interval other) => new(Math.Min(Low, other.Low), Math.Max(High, other.High));
}
