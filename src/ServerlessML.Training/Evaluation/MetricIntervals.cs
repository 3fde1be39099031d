using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Evaluation;

/// <summary>
/// Gives each metric its 95% interval. Resampling cannot show what the rows happen to lack: every resample of nine
/// catches out of nine is perfect. So shares and areas are widened for what was not seen.
/// </summary>
internal sealed class MetricIntervals
{
    // The rule of three: what n observations did not show may still happen 3 times in n.
    private const double UnseenObservations = 3;
    private const double GuessedAuc = 0.5;

    private readonly TestRows _test;
    private readonly double _threshold;
    private readonly Bootstrap _bootstrap;
    private readonly TimeJackknife? _jackknife;
    private readonly OrderedDictionary<string, double> _onPart;
    private readonly List<OrderedDictionary<string, double>> _resampled;
    private readonly Lazy<Observations> _all;
    private readonly Lazy<Observations> _positives;
    private readonly Lazy<double> _ofRarestClass;

    public MetricIntervals(TestRows test, double threshold)
    {
        _test = test;
        _threshold = threshold;
        _bootstrap = new Bootstrap(test);
        _jackknife = test.Times is { } times ? new TimeJackknife(test, times, threshold) : null;
        var part = test.Predictions.Take(_bootstrap.Rows);
        _onPart = Metrics.MeasureAll(part, _bootstrap.Weights, threshold);
        _resampled = [.. _bootstrap.Draws().Select(draw => Metrics.MeasureAll(part, draw, threshold))];
        _all = new(() => CountWhere(_ => true));
        _positives = new(() => CountWhere(row => test.Predictions.Actual[row] == 1));
        _ofRarestClass = new(CountInRarestClass);
    }

    public Interval? Around(string metric, double value) => metric switch
    {
        Metric.Recall => OfShare(metric, value, _positives.Value),
        Metric.F1 => OfArea(metric, value, worst: 0),
        Metric.Precision => OfShare(metric, value, CountWhere(row => _test.Predictions[row][0] >= _threshold)),
        Metric.Accuracy or Metric.Flagged => OfShare(metric, value, _all.Value),
        Metric.WeightedPrecision or Metric.WeightedRecall or Metric.WeightedF1 => OfShare(metric, value, _all.Value),
        Metric.AucRoc => OfArea(metric, value, worst: GuessedAuc),
        Metric.AucPr => OfArea(metric, value, worst: 0),
        Metric.LogLoss => Resampled(metric, value, _ofRarestClass.Value)?.Within(0, double.MaxValue),
        Metric.R2 => Resampled(metric, value, _all.Value.Independent)?.Within(double.MinValue, 1),
        _ => Resampled(metric, value, _all.Value.Independent)?.Within(0, double.MaxValue),
    };

    private Interval? Resampled(string metric, double value, double observations)
    {
        var draws = _resampled.Select(draw => draw[metric]);
        var byGroup = _bootstrap.IntervalAround(value, _onPart[metric], draws, observations);
        return _jackknife?.Around(metric, value) is { } byTime ? byGroup?.Union(byTime) : byGroup;
    }

    /// <summary>
    /// A share is never surer than Wilson's interval says, for as many independent trials as would vary as much as the
    /// resamples do (Korn and Graubard, 1998).
    /// </summary>
    private Interval? OfShare(string metric, double value, Observations observations)
    {
        if (Resampled(metric, value, observations.Independent) is not { } interval)
        {
            return null;
        }

        var variance = Math.Pow(interval.StandardError, 2);
        var implied = variance > 0 ? value * (1 - value) / variance : 0;
        var trials = Math.Clamp(implied, Math.Min(observations.Independent, observations.Rows), observations.Rows);
        return interval.Union(Interval.Wilson(value, trials)).Within(0, 1);
    }

    /// <param name="worst">What an observation is worth that the model knows nothing about.</param>
    private Interval? OfArea(string metric, double value, double worst)
    {
        if (Resampled(metric, value, _ofRarestClass.Value) is not { } interval)
        {
            return null;
        }

        var unseenShare = Math.Min(1, UnseenObservations / _ofRarestClass.Value);
        var below = double.Hypot(value - interval.Low, unseenShare * Math.Max(value - worst, 0));
        var above = double.Hypot(interval.High - value, unseenShare * (1 - value));
        return new Interval(value - below, value + above).Within(0, 1);
    }

    /// <summary>With many classes a metric is their mean, in which one rare class counts for that much less.</summary>
    private double CountInRarestClass()
    {
        var actual = _test.Predictions.Actual;
        var byClass = actual.Distinct().Select(label => _test.EffectiveSize(row => actual[row] == label)).ToList();
        return Math.Min(byClass.Min() * Math.Max(1, byClass.Count - 1), _all.Value.Independent);
    }

    private Observations CountWhere(Func<int, bool> isCounted) =>
        new(Enumerable.Range(0, _test.Count).Count(isCounted), _test.EffectiveSize(isCounted));

    /// <param name="Independent">The fewest independent observations that the rows may amount to.</param>
    private readonly record struct Observations(int Rows, double Independent);
}
