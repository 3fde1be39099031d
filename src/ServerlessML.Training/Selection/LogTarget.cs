using MathNet.Numerics.Statistics;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Learners;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Selection;

/// <summary>
/// Prices, incomes and counts have a heavy tail, and their causes multiply. For such a target the portfolio also tries
/// its logarithm. Those candidates predict the target itself, so they are ranked and blended as any other.
/// </summary>
internal static class LogTarget
{
    /// <summary>With a lighter tail, the squared error copes with the target as it is.</summary>
    private const double MinSkewness = 1.5;

    /// <summary>
    /// Zeros are shifted to this quantile of the other values, where they do not form a tail of their own.
    /// </summary>
    private const double ShiftQuantile = 0.1;

    private const int MaxLinearCandidates = 2;

    /// <summary>The portfolio, and for a heavy-tailed target a few of its candidates again on the logarithm.</summary>
    /// <param name="labels">Of the training rows.</param>
    public static IEnumerable<Candidate> Extend(
        IEnumerable<Candidate> portfolio, TaskKind task, IEnumerable<double> labels)
    {
        var candidates = portfolio.ToList();
        if (task != TaskKind.Regression || ShiftOf([.. labels]) is not { } shift)
        {
            return candidates;
        }

        var boosted = candidates.Where(candidate => candidate.MaxIterations is not null).TakeLast(1);
        var linear = candidates.Where(candidate => candidate.Name == "linear").Take(MaxLinearCandidates);
        return [.. boosted.Select(OnLogarithm), .. candidates, .. linear.Select(OnLogarithm)];

        Candidate OnLogarithm(Candidate candidate) => candidate with
        {
            Learner = new LogTargetLearner(candidate.Learner, shift),
            Hyperparameters = candidate.Hyperparameters.With("target", "log"),
        };
    }

    /// <summary>
    /// Scales the out-of-fold predictions so that they add up to the labels, and takes off the shift. This does the job
    /// of Duan's smearing estimate (1983), without assuming that large and small values err alike.
    /// </summary>
    public static Calibrator Calibrate(LogTargetLearner learner, TrainingRows rows, double[] margins)
    {
        var weights = rows.Weights();
        var actual = rows.Labels().Zip(weights, (label, weight) => (label + learner.Shift) * weight).Sum();
        var predicted = margins.Zip(weights, (margin, weight) => margin * weight).Sum();
        return new Calibrator(Slope: actual / predicted, Offset: -learner.Shift);
    }

    /// <summary>
    /// Null unless the target is never negative, has a heavy tail, and loses most of it as a logarithm.
    /// </summary>
    private static double? ShiftOf(double[] labels)
    {
        var skewness = labels.Skewness();
        if (!(skewness >= MinSkewness) || labels.Min() < 0)
        {
            return null;
        }

        var shift = labels.Min() > 0 ? 0 : labels.Where(label => label > 0).Quantile(ShiftQuantile);
        return Math.Abs(labels.Select(label => Math.Log(label + shift)).Skewness()) < skewness / 2 ? shift : null;
    }
}
