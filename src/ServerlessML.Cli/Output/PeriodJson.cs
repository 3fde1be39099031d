using ServerlessML.Training.Evaluation;

namespace ServerlessML.Cli.Output;

/// <summary>One period's metrics, as <c>train</c> and <c>evaluate</c> print them.</summary>
internal sealed record PeriodJson(
    string Period, int Rows, Dictionary<string, double> Test, Dictionary<string, double[]> Intervals)
{
    public static PeriodJson Of(PeriodMetrics period) => new(
        period.Period, period.Rows, MetricsJson.ValuesOf(period.Metrics), new MetricsJson(period.Metrics).Intervals);
}
