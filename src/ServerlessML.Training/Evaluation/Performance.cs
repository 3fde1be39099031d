using System.Text.Json.Serialization;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Evaluation;

/// <summary>How a model did on rows that it was not fitted on.</summary>
internal sealed record Performance(
    EvaluationBasis Basis,
    int Rows,
    [property: JsonPropertyName("figures")] IReadOnlyList<Metric> Metrics)
{
    /// <summary>Counts by actual class, then by likeliest class.</summary>
    public IReadOnlyList<IReadOnlyList<int>> Confusion { get; init; } = [];

    public IReadOnlyList<ClassMetrics> PerClass { get; init; } = [];

    /// <summary>
    /// For two classes, what is flagged at each of a few hundred rising thresholds, from 0 and including the model's
    /// own. The ROC and PR curves follow from these.
    /// </summary>
    public IReadOnlyList<OperatingPoint> OperatingPoints { get; init; } = [];

    public IReadOnlyList<CalibrationBin> Calibration { get; init; } = [];

    /// <summary>For rows with a time, the headline metrics of each period, the oldest first.</summary>
    public IReadOnlyList<PeriodMetrics>? Periods { get; init; }

    /// <summary>For regression, a bounded sample of the rows.</summary>
    public IReadOnlyList<PredictedValue> Sample { get; init; } = [];

    /// <summary>Null where the rows cannot give the metric, as with the AUC of one class.</summary>
    public Metric? Find(string name) => Metrics.FirstOrDefault(metric => metric.Name == name);
}

internal enum EvaluationBasis
{
    HeldOut,
    CrossValidated,
}

/// <summary>
/// A metric, what a model that ignores the features would get, and a 95% interval resampled by group.
/// </summary>
internal sealed record Metric(string Name, double Value, double Baseline, double? Low = null, double? High = null)
{
    // These describe the likeliest class.
    public const string Accuracy = "accuracy";
    public const string WeightedPrecision = "weightedPrecision";
    public const string WeightedRecall = "weightedRecall";
    public const string WeightedF1 = "weightedF1";

    // These describe the probabilities.
    public const string LogLoss = "logLoss";
    public const string AucRoc = "aucRoc";
    public const string AucPr = "aucPr";

    // These describe what the model flags at its threshold.
    public const string Precision = "precision";
    public const string Recall = "recall";
    public const string F1 = "f1";
    public const string Flagged = "flagged";

    public const string R2 = "r2";
    public const string Rmse = "rmse";
    public const string Mse = "mse";
    public const string Mae = "mae";

    /// <summary>The standard error that the interval implies.</summary>
    public double? StandardError() => (High - Low) / (2 * Interval.Z);
}

internal sealed record PeriodMetrics(string Period, int Rows, IReadOnlyList<Metric> Metrics);

internal sealed record ClassMetrics(string Class, int Rows, double Precision, double Recall, double F1);

/// <summary>The confusion matrix when every row with at least this probability is flagged.</summary>
internal sealed record OperatingPoint(
    double Threshold,
    int TruePositives,
    int FalsePositives,
    int FalseNegatives,
    int TrueNegatives);

/// <summary>The mean probability given to some rows, against how often it came true.</summary>
internal sealed record CalibrationBin(double Predicted, double Observed, int Rows);

internal sealed record PredictedValue(double Actual, double Predicted);
