namespace ServerlessML.Training.Statistics;

/// <summary>For each category, the weight of its rows and their weighted sum of each output of the target.</summary>
internal sealed class TargetSums(int categories, int outputs)
{
    private readonly double[] _sums = new double[categories * outputs];
    private readonly double[] _weights = new double[categories];

    public int Categories => categories;

    public int Outputs => outputs;

    public double SumOf(int category, int output) => _sums[(category * outputs) + output];

    public double WeightOf(int category) => _weights[category];

    public void Add(int category, (int Output, double Amount) target, double weight)
    {
        _sums[(category * outputs) + target.Output] += target.Amount * weight;
        _weights[category] += weight;
    }

    public TargetSums Plus(TargetSums other) => Combine(other, sign: 1);

    public TargetSums Minus(TargetSums other) => Combine(other, sign: -1);

    /// <summary>All rows as a single category.</summary>
    public TargetSums Pooled()
    {
        var pooled = new TargetSums(1, outputs);
        for (var index = 0; index < _sums.Length; index++)
        {
            pooled._sums[index % outputs] += _sums[index];
        }

        pooled._weights[0] = _weights.Sum();
        return pooled;
    }

    private TargetSums Combine(TargetSums other, int sign)
    {
        var result = new TargetSums(categories, outputs);
        for (var index = 0; index < _sums.Length; index++)
        {
            result._sums[index] = _sums[index] + (sign * other._sums[index]);
        }

        for (var category = 0; category < categories; category++)
        {
            result._weights[category] = _weights[category] + (sign * other._weights[category]);
        }

        return result;
    }
}
