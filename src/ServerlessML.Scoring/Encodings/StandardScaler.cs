namespace ServerlessML.Scoring.Encodings;

/// <summary>Brings a quantity to a mean of 0 and a standard deviation of 1.</summary>
internal readonly record struct StandardScaler(double Center, double Scale)
{
    // Far beyond any training value, and small enough that no sum of squares overflows.
    private const double Limit = 1e6;

    public float Apply(double value) => (float)Math.Clamp((value - Center) / Scale, -Limit, Limit);

    public FeatureInfo Describe(string name) => new(name, IsCount: false, Center, Scale);
}
