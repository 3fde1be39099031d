using MathNet.Numerics.Distributions;

namespace ServerlessML.Training.Monitoring;

/// <summary>A figure of live traffic, with its 95% interval.</summary>
internal sealed record Estimate(double Value, double Low, double High)
{
    /// <summary>One less a share, as accuracy is of the share of mistakes.</summary>
    public Estimate Complement() => new(1 - Value, 1 - High, 1 - Low);
}

/// <summary>Estimates a live model's figures from weighted outcomes. Each is null without evidence.</summary>
internal static class LiveEstimates
{
    private const double Tail = 0.025;

    /// <summary>The share of the positives that a threshold catches.</summary>
    public static Estimate? Recall(IReadOnlyList<SampledPositive> positives, double threshold)
    {
        if (positives.Count == 0)
        {
            return null;
        }

        // A miss may have a low weight because misses are often volunteered. Its variance is still that of an audit.
        var isCaught = positives.ToLookup(positive => positive.Score >= threshold);
        var caught = Total.Of(isCaught[true].Select(one => new Term(one.Weight, one.Weight, one.IsImputed)));
        var missed = Total.Of(
            isCaught[false].Select(one => new Term(one.Weight, Math.Max(one.Weight, one.MissWeight), one.IsImputed)));
        return Share(caught, caught.TypicalWeight, missed, RecentPositives.MissWeight(positives));
    }

    /// <summary>The share of the outcomes whose label is 1.</summary>
    public static Estimate? Share(IEnumerable<WeightedOutcome> outcomes)
    {
        var isOne = outcomes.ToLookup(one => one.Label == 1, one => new Term(one.Weight, one.Weight, one.IsImputed));
        var typical = Total.Of(isOne[true].Concat(isOne[false])).TypicalWeight;
        return isOne.Count == 0 ? null : Share(Total.Of(isOne[true]), typical, Total.Of(isOne[false]), typical);
    }

    /// <summary>The weighted mean of labels that are never negative, with Student's interval.</summary>
    public static Estimate? Mean(IReadOnlyList<WeightedOutcome> outcomes)
    {
        if (outcomes.Count < 2)
        {
            return null;
        }

        var weight = outcomes.Sum(outcome => outcome.Weight);
        var mean = outcomes.Sum(outcome => outcome.Weight * outcome.Label) / weight;
        var squares = outcomes.Sum(outcome => Math.Pow(outcome.Weight * (outcome.Label - mean), 2));
        var error = Math.Sqrt(squares * outcomes.Count / (outcomes.Count - 1)) / weight;

        // Errors are skewed, so the interval is taken on the scale of their logarithm.
        var t = StudentT.InvCDF(location: 0, scale: 1, freedom: outcomes.Count - 1, 1 - Tail);
        var factor = mean > 0 ? Math.Exp(t * error / mean) : 1;
        return new Estimate(mean, mean / factor, mean * factor);
    }

    /// <summary>
    /// Each side is a weighted count, taken as gamma distributed. For each end of the interval the other side gets one
    /// more case, which may be the miss that the audit happened not to draw (Fay and Feuer, 1997). With equal weights
    /// this is the exact interval of Clopper and Pearson.
    /// </summary>
    private static Estimate Share(Total hits, double nextHit, Total misses, double nextMiss) => new(
        hits.Sum / (hits.Sum + misses.Sum),
        Low: hits.Sum > 0 ? Quantile(hits, misses.Plus(nextMiss), Tail) : 0,
        High: misses.Sum > 0 ? Quantile(hits.Plus(nextHit), misses, 1 - Tail) : 1);

    private static double Quantile(Total hits, Total misses, double probability)
    {
        var share = Beta.InvCDF(hits.Shape, misses.Shape, probability);
        return share * hits.Scale / ((share * hits.Scale) + ((1 - share) * misses.Scale));
    }

    /// <param name="Influence">How far the total would move with one more outcome like this one.</param>
    private readonly record struct Term(double Weight, double Influence, bool IsImputed);

    private readonly record struct Total(double Sum, double Variance, double TypicalWeight)
    {
        public double Shape => Sum * Sum / Variance;

        public double Scale => Variance / Sum;

        public static Total Of(IEnumerable<Term> terms)
        {
            var isImputed = terms.ToLookup(term => term.IsImputed);
            var known = isImputed[false].Sum(term => term.Weight);
            var squares = isImputed[false].Sum(term => term.Influence * term.Influence);

            // The imputed total may be wholly wrong, so it is given a standard deviation of half its size.
            var imputed = isImputed[true].Sum(term => term.Weight);
            return new Total(known + imputed, squares + Math.Pow(imputed / 2, 2), known > 0 ? squares / known : 1);
        }

        public Total Plus(double weight) => this with { Sum = Sum + weight, Variance = Variance + (weight * weight) };
    }
}
