using ServerlessML.Training.Evaluation;

namespace ServerlessML.Training.Promotion;

/// <summary>A model's predictions for some rows, and the threshold that it flags them at.</summary>
internal sealed record ModelOnRows(TestRows Test, double Threshold);

/// <summary>Resamples two models' predictions for the same rows together, so that the rows' own luck cancels.</summary>
internal sealed class PairedTest
{
    private readonly Bootstrap _bootstrap;
    private readonly Measurements _candidate;
    private readonly Measurements _live;

    public PairedTest(ModelOnRows candidate, ModelOnRows live)
    {
        _bootstrap = new Bootstrap(candidate.Test);
        _candidate = Measure(candidate);
        _live = Measure(live);
    }

    /// <summary>Null where the rows cannot give the metric.</summary>
    public Difference? DifferenceIn(string metric)
    {
        if (!_candidate.OnAll.TryGetValue(metric, out var value))
        {
            return null;
        }

        var liveValue = _live.OnAll[metric];
        var interval = _bootstrap.IntervalAround(
            value - liveValue,
            _candidate.OnPart[metric] - _live.OnPart[metric],
            _candidate.Resampled.Zip(_live.Resampled, (candidate, live) => candidate[metric] - live[metric]));
        return interval is null ? null : new Difference(value, liveValue, interval.Value);
    }

    private Measurements Measure(ModelOnRows model)
    {
        var (test, threshold) = model;
        var part = test.Predictions.Take(_bootstrap.Rows);
        return new Measurements(
            Metrics.MeasureAll(test.Predictions, test.Weights, threshold),
            Metrics.MeasureAll(part, _bootstrap.Weights, threshold),
            [.. _bootstrap.Draws().Select(draw => Metrics.MeasureAll(part, draw, threshold))]);
    }

    private sealed record Measurements(
        OrderedDictionary<string, double> OnAll,
        OrderedDictionary<string, double> OnPart,
        List<OrderedDictionary<string, double>> Resampled);
}
