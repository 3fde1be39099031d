using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Evaluation;

/// <summary>
/// Rows that are near in time are often alike, so they say less than as many independent ones. The block jackknife
/// (Künsch, 1989) shows by how much: it leaves out one stretch of time after another.
/// </summary>
internal sealed class TimeJackknife
{
    private const int Stretches = 12;
    private const int MinStretches = 6;
    private const double UpperTail = 0.975;

    private readonly List<OrderedDictionary<string, double>> _withoutEach = [];

    public TimeJackknife(TestRows test, double[] times, double threshold)
    {
        foreach (var stretch in Periods.Equally(times, Stretches, isDate: false))
        {
            var weights = test.Weights.ToArray();
            Array.ForEach(stretch.Rows, row => weights[row] = 0);
            _withoutEach.Add(Metrics.MeasureAll(test.Predictions, weights, threshold));
        }
    }

    /// <summary>Null where there are too few stretches that give the metric.</summary>
    public Interval? Around(string metric, double value)
    {
        var values = _withoutEach.Select(measured => measured[metric]).Where(double.IsFinite).ToList();
        if (values.Count < MinStretches)
        {
            return null;
        }

        var error = Math.Sqrt((values.Count - 1) * values.PopulationVariance());
        var reach = StudentT.InvCDF(0, 1, values.Count - 1, UpperTail) * error;
        return new Interval(value - reach, value + reach);
    }
}
