using MathNet.Numerics.LinearAlgebra;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Predictors;

namespace ServerlessML.Training.Learners.Glm;

/// <summary>A maximum-likelihood fit by iteratively reweighted least squares. Term 0 is the intercept.</summary>
internal sealed class GlmFit
{
    private const int MostIterations = 50;
    private const int MostHalvings = 30;

    private readonly TrainingSet _examples;

    public GlmFit(TrainingSet examples, GlmFamily family, Link link)
    {
        (_examples, Family, Link) = (examples, family, link);
        var overall = examples.Labels.Zip(examples.Weights, (label, weight) => label * weight).Sum() / examples.Weight;
        Estimates = new double[examples.Features.Width + 1];
        Estimates[0] = link.Apply(family.Bound(overall));
        Means = MeansAt(Estimates);
        Deviance = NullDeviance = DevianceOf(Means);
        if (!double.IsFinite(Deviance))
        {
            throw new InputException($"The mean of the target is outside the range of the {link} link.");
        }

        var (information, gradient) = Curvature();
        Kept = Independent(information);
        for (var iteration = 0; iteration < MostIterations && !HasConverged; iteration++)
        {
            var keptGradient = Vector<double>.Build.Dense([.. Kept.Select(term => gradient[term])]);
            Advance(Restrict(information).Cholesky().Solve(keptGradient));
            (information, gradient) = Curvature();
        }

        Covariance = Restrict(information).Inverse();
    }

    public GlmFamily Family { get; }

    public Link Link { get; }

    /// <summary>The terms that earlier ones do not imply. The others have an estimate of 0.</summary>
    public int[] Kept { get; }

    public double[] Estimates { get; private set; }

    /// <summary>Of the kept terms, for a dispersion of 1.</summary>
    public Matrix<double> Covariance { get; }

    public double[] Means { get; private set; }

    public double Deviance { get; private set; }

    public double NullDeviance { get; }

    public bool HasConverged { get; private set; }

    /// <summary>A Cholesky factorisation that passes over each term whose pivot vanishes.</summary>
    private static int[] Independent(double[,] information)
    {
        var kept = new List<int>();
        var factor = new List<double[]>();
        for (var term = 0; term < information.GetLength(0); term++)
        {
            var row = new double[kept.Count + 1];
            for (var place = 0; place < kept.Count; place++)
            {
                var explained = Enumerable.Range(0, place).Sum(earlier => row[earlier] * factor[place][earlier]);
                row[place] = (information[term, kept[place]] - explained) / factor[place][place];
            }

            var pivot = information[term, term] - row.Sum(value => value * value);
            if (pivot > 1e-9 * information[term, term])
            {
                row[^1] = Math.Sqrt(pivot);
                kept.Add(term);
                factor.Add(row);
            }
        }

        return [.. kept];
    }

    /// <summary>
    /// Takes the step, or as much of it as keeps every mean possible and does not raise the deviance.
    /// </summary>
    private void Advance(Vector<double> step)
    {
        for (var halvings = 0; halvings < MostHalvings; halvings++, step /= 2)
        {
            var estimates = Estimates.ToArray();
            foreach (var (place, term) in Kept.Index())
            {
                estimates[term] += step[place];
            }

            var means = MeansAt(estimates);
            var deviance = DevianceOf(means);
            if (deviance <= Deviance)
            {
                HasConverged = Deviance - deviance <= 1e-13 * NullDeviance;
                (Estimates, Means, Deviance) = (estimates, means, deviance);
                return;
            }
        }

        HasConverged = true;
    }

    private double[] MeansAt(double[] estimates)
    {
        var means = new double[_examples.Count];
        for (var row = 0; row < means.Length; row++)
        {
            var features = _examples.Features[row];
            var sum = estimates[0];
            for (var entry = 0; entry < features.Indices.Length; entry++)
            {
                sum += estimates[features.Indices[entry] + 1] * features.Values[entry];
            }

            means[row] = Family.Bound(Link.Invert(sum));
        }

        return means;
    }

    private double DevianceOf(double[] means) => means.All(Family.AllowsMean)
        ? means.Select((mean, row) => _examples.Weights[row] * Family.Deviance(_examples.Labels[row], mean)).Sum()
        : double.PositiveInfinity;

    /// <summary>The lower triangle of the Fisher information, and the gradient of the log-likelihood.</summary>
    private (double[,] Information, double[] Gradient) Curvature()
    {
        var information = new double[Estimates.Length, Estimates.Length];
        var gradient = new double[Estimates.Length];
        for (var row = 0; row < Means.Length; row++)
        {
            var slope = Link.Derivative(Means[row]);
            var precision = _examples.Weights[row] * slope / Family.Variance(Means[row]);
            var (weight, pull) = (precision * slope, precision * (_examples.Labels[row] - Means[row]));
            information[0, 0] += weight;
            gradient[0] += pull;
            var features = _examples.Features[row];
            for (var entry = 0; entry < features.Indices.Length; entry++)
            {
                var (term, value) = (features.Indices[entry] + 1, features.Values[entry]);
                gradient[term] += pull * value;
                information[term, 0] += weight * value;
                for (var earlier = 0; earlier <= entry; earlier++)
                {
                    information[term, features.Indices[earlier] + 1] += weight * value * features.Values[earlier];
                }
            }
        }

        return (information, gradient);
    }

    // The trace of ridge keeps the matrix invertible under separation, and is far below the digits reported.
    private Matrix<double> Restrict(double[,] information) => Matrix<double>.Build.Dense(
        Kept.Length,
        Kept.Length,
        (row, column) => information[Kept[Math.Max(row, column)], Kept[Math.Min(row, column)]]
            * (row == column ? 1 + 1e-12 : 1));
}
