using System.Text.Json;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Verification;

namespace ServerlessML.Training.Tests.Verification;

public class PromiseCheckTests
{
    private static readonly Assessment Trained = Generated.Train(Generated.Simple(rows: 100, seed: 1)).Assessment with
    {
        Performance = PerformanceOf(new Metric(Metric.AucRoc, 0.8, 0.5, 0.78, 0.82)),
    };

    [Theory]
    [InlineData(0.91, 0.02, 0.80, "kept", "against the target of 90%")]
    [InlineData(0.88, 0.03, 0.80, "kept", "under the target of 90%, though within doubt")]
    [InlineData(0.86, 0.03, 0.80, "broken", "recall is 86% (83% to 89%), clearly below the target of 90%")]
    [InlineData(0.80, 0.15, 0.80, "tooFewRows", "under the target of 90%, though within doubt")]
    [InlineData(0.95, 0.02, 0.70, "broken", "AUC is 0.700 (0.680 to 0.720), clearly below the 0.800 that training")]
    public void A_recall_target_is_judged_by_its_interval(
        double recall, double reach, double auc, string status, string words)
    {
        var training = Trained with { Threshold = new ThresholdChoice(0.3, RecallTarget: 0.9) };
        var now = PerformanceOf(Around(Metric.Recall, recall, reach), Around(Metric.AucRoc, auc, 0.02));

        var verdict = PromiseCheck.Judge(training, now);

        Assert.Equal(status, StatusOf(verdict));
        Assert.Contains(words, verdict.Text);
    }

    [Theory]
    [InlineData(0.785, 0.001, "kept")]
    [InlineData(0.770, 0.001, "broken")]
    [InlineData(0.770, 0.030, "kept")]
    [InlineData(0.750, 0.150, "tooFewRows")]
    public void Without_a_target_a_fall_must_be_beyond_the_doubt_of_both_figures(
        double auc, double reach, string status) =>
        Assert.Equal(status, StatusOf(PromiseCheck.Judge(Trained, PerformanceOf(Around(Metric.AucRoc, auc, reach)))));

    private static string StatusOf(Notice verdict) => JsonSerializer.SerializeToElement(verdict).Text("status");

    private static Metric Around(string name, double value, double reach) =>
        new(name, value, Baseline: 0.5, value - reach, value + reach);

    private static Performance PerformanceOf(params Metric[] metrics) => new(EvaluationBasis.HeldOut, 1_000, metrics);
}
