using MathNet.Numerics.LinearAlgebra;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Learners.Glm;

/// <summary>
/// A maximum-likelihood fit by iteratively reweighted least squares (IRLS), in the form of Fisher scoring with step
/// halving. The terms are the intercept and then the features.
/// </summary>
internal sealed class GlmFit
{
    public const int InterceptTerm = 0;

    private const int MaxIterations = 50;
    private const int MaxHalvings = 30;

    // The fit has converged when a step lowers the deviance by no more than this share of the null deviance.
    private const double Tolerance = 1e-13;

    // Keeps the information invertible under separation, and is far below the digits reported.
    private const double Ridge = 1e-12;

    private readonly TrainingSet _trainingSet;

    public GlmFit(TrainingSet trainingSet, GlmFamily family, Link link)
    {
        _trainingSet = trainingSet;
        Family = family;
        Link = link;

        // Start from the null model, which has only an intercept.
        var labelSum = trainingSet.Labels.Zip(trainingSet.Weights, (label, weight) => label * weight).Sum();
        Estimates = new double[trainingSet.Features.Width + 1];
        Estimates[InterceptTerm] = link.Apply(family.ClampMean(labelSum / trainingSet.TotalWeight));
        Means = MeansAt(Estimates);
        NullDeviance = DevianceOf(Means);
        Deviance = NullDeviance;
        if (!double.IsFinite(Deviance))
        {
            throw new InputException(LearnerErrors.GlmMeanOutsideLink(link));
        }

        var (information, gradient) = InformationAndGradient();
        KeptTerms = Collinearity.IndependentTerms(information);
        for (var iteration = 0; iteration < MaxIterations && !HasConverged; iteration++)
        {
            var keptGradient = Vector<double>.Build.Dense([.. KeptTerms.Select(term => gradient[term])]);
            var step = KeptInformation(information).Cholesky().Solve(keptGradient);
            TakeStep(step);
            (information, gradient) = InformationAndGradient();
        }

        Covariance = KeptInformation(information).Inverse();
    }

    public GlmFamily Family { get; }

    public Link Link { get; }

    /// <summary>The terms that are not collinear with earlier ones. The others have an estimate of 0.</summary>
    public int[] KeptTerms { get; }

    public double[] Estimates { get; private set; }

    /// <summary>Of the kept terms, for a dispersion of 1.</summary>
    public Matrix<double> Covariance { get; }

    public double[] Means { get; private set; }

    public double Deviance { get; private set; }

    public double NullDeviance { get; }

    public bool HasConverged { get; private set; }

    /// <summary>
    /// Takes the step, or as much of it as keeps every mean possible and does not raise the deviance.
    /// </summary>
    private void TakeStep(Vector<double> step)
    {
        for (var halvings = 0; halvings < MaxHalvings; halvings++, step /= 2)
        {
            var estimates = Estimates.ToArray();
            foreach (var (index, term) in KeptTerms.Index())
            {
                estimates[term] += step[index];
            }

            var means = MeansAt(estimates);
            var deviance = DevianceOf(means);
            if (deviance <= Deviance)
            {
                HasConverged = Deviance - deviance <= Tolerance * NullDeviance;
                Estimates = estimates;
                Means = means;
                Deviance = deviance;
                return;
            }
        }

        // No step, however short, improves the fit.
        HasConverged = true;
    }

    private double[] MeansAt(double[] estimates)
    {
        var means = new double[_trainingSet.Count];
        for (var row = 0; row < means.Length; row++)
        {
            var features = _trainingSet.Features[row];
            var linearPredictor = estimates[InterceptTerm];
            for (var entry = 0; entry < features.Indices.Length; entry++)
            {
                linearPredictor += estimates[features.Indices[entry] + 1] * features.Values[entry];
            }

            means[row] = Family.ClampMean(Link.Invert(linearPredictor));
        }

        return means;
    }

    private double DevianceOf(double[] means)
    {
        if (!means.All(Family.AllowsMean))
        {
            return double.PositiveInfinity;
        }

        return means
            .Select((mean, row) => _trainingSet.Weights[row] * Family.Deviance(_trainingSet.Labels[row], mean))
            .Sum();
    }

    /// <summary>The lower triangle of the Fisher information, and the gradient of the log-likelihood.</summary>
    private (double[,] Information, double[] Gradient) InformationAndGradient()
    {
        var information = new double[Estimates.Length, Estimates.Length];
        var gradient = new double[Estimates.Length];
        for (var row = 0; row < Means.Length; row++)
        {
            var slope = Link.Derivative(Means[row]);
            var slopeOverVariance = _trainingSet.Weights[row] * slope / Family.Variance(Means[row]);
            var workingWeight = slopeOverVariance * slope;
            var score = slopeOverVariance * (_trainingSet.Labels[row] - Means[row]);
            information[InterceptTerm, InterceptTerm] += workingWeight;
            gradient[InterceptTerm] += score;
            var features = _trainingSet.Features[row];
            for (var entry = 0; entry < features.Indices.Length; entry++)
            {
                var term = features.Indices[entry] + 1;
                var value = features.Values[entry];
                var weightedValue = workingWeight * value;
                gradient[term] += score * value;
                information[term, InterceptTerm] += weightedValue;
                for (var earlier = 0; earlier <= entry; earlier++)
                {
                    information[term, features.Indices[earlier] + 1] += weightedValue * features.Values[earlier];
                }
            }
        }

        return (information, gradient);
    }

    /// <summary>The full symmetric matrix of the kept terms.</summary>
    private Matrix<double> KeptInformation(double[,] information)
    {
        return Matrix<double>.Build.Dense(KeptTerms.Length, KeptTerms.Length, Entry);

        double Entry(int row, int column)
        {
            var value = information[KeptTerms[Math.Max(row, column)], KeptTerms[Math.Min(row, column)]];
            return row == column ? value * (1 + Ridge) : value;
        }
    }
}
