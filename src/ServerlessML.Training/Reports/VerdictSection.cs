using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Promotion;
using static ServerlessML.Scoring.Notices.Wording;
using static ServerlessML.Training.Evaluation.MetricText;

namespace ServerlessML.Training.Reports;

/// <summary>The top of a report: what a reader must know, in plain words.</summary>
internal sealed class VerdictSection(Assessment assessment, GateDecision gate)
{
    private readonly Performance _performance = assessment.Performance;
    private readonly TimeSplitText? _timeSplit = TimeSplitText.Of(assessment);

    public Html Render()
    {
        string[] tileMetrics = assessment.Task switch
        {
            TaskKind.Binary => [Metric.AucRoc, Metric.Recall, Metric.Precision, Metric.Accuracy],
            TaskKind.Multiclass => [Metric.Accuracy, Metric.WeightedF1, Metric.AucRoc, Metric.LogLoss],
            _ => [Metric.R2, Metric.Mae, Metric.Rmse],
        };
        var tiles = tileMetrics.Select(_performance.Find).OfType<Metric>().Select(Tile);
        return $"""
            <section class="verdict">
            {Lead()}
            {Details().Select(sentence => Html.Of($"<p>{sentence}</p>"))}
            <p>{GatePill()}
            {gate.Reason}</p>
            <div class="tiles">{tiles}</div>
            {Page.Note(HowItWasMeasured())}
            </section>
            {Page.Warnings(assessment.Warnings)}
            """;
    }

    private static Html Tile(Metric metric) => $"""
        <div><span class="name">{NameOf(metric.Name)}</span><strong>{Format(metric.Name, metric.Value)}</strong>
        <span>{IntervalOf(metric)}</span><span>{BaselineText.Of(metric)}</span></div>
        """;

    private static string? RecallAim(ThresholdChoice? threshold)
    {
        if (threshold is not { RecallTarget: { } recall, Confidence: { } confidence })
        {
            return null;
        }

        return threshold.Promised == true
            ? $"chosen to catch at least {Percent(recall)} with {Percent(confidence)} confidence"
            : $"chosen to catch at least {Percent(recall)}, which so little data cannot promise";
    }

    private Html Lead() => ChanceTest.IsBeaten(assessment.Task, _performance)
        ? Html.Of($"""<p class="lead">{Headline()}</p>""")
        : Html.Trusted("""<p class="lead alarm">This model is not clearly better than chance.</p>""");

    private Html GatePill() => gate.Promote
        ? Html.Trusted("""<span class="pill live">Went live</span>""")
        : Html.Trusted("""<span class="pill held">Held back</span>""");

    private string ValueOf(string name) =>
        _performance.Find(name) is { } metric ? Format(name, metric.Value) : "an unknown share";

    private string BaselineOf(string name) => Format(name, _performance.Find(name)!.Baseline);

    private string Label(int classIndex) => $"“{Page.Shorten(assessment.ClassLabels()[classIndex])}”";

    private string Headline() => assessment.Task switch
    {
        TaskKind.Binary => $"It catches {ValueOf(Metric.Recall)} of the {Label(1)} rows "
            + $"by flagging {ValueOf(Metric.Flagged)} of all rows.",
        TaskKind.Multiclass => $"It names the right class for {ValueOf(Metric.Accuracy)} of the rows.",
        _ => $"It explains {Percent(_performance.Find(Metric.R2)!.Value)} of the variance in {assessment.Target}.",
    };

    private IEnumerable<string> Details()
    {
        if (_timeSplit is null)
        {
            return Findings();
        }

        var promise = RecallAim(assessment.Threshold) is { } aim ? $" That threshold was {aim}." : "";
        return [_timeSplit.Tested, .. Findings(), _timeSplit.Served + promise];
    }

    private IEnumerable<string> Findings()
    {
        if (assessment.Task == TaskKind.Regression)
        {
            yield return $"On average it is off by {ValueOf(Metric.Mae)}. "
                + $"Always answering the mean is off by {BaselineOf(Metric.Mae)}.";
            yield break;
        }

        if (assessment.Threshold is { } threshold)
        {
            var aim = RecallAim(threshold) is { } recallAim ? $", {recallAim}" : "";
            var rule = _timeSplit is null
                ? $"It flags a row from a probability of {Score(threshold.Value)}{aim}. "
                : "";
            yield return $"{rule}{ValueOf(Metric.Precision)} of its flags are right, "
                + $"against {BaselineOf(Metric.Precision)} for flagging at random.";
        }

        var commonest = _performance.PerClass.Index().MaxBy(entry => entry.Item.Rows).Index;
        yield return $"Its likeliest class is right for {ValueOf(Metric.Accuracy)} of the rows. "
            + $"Always answering {Label(commonest)} is right for {BaselineOf(Metric.Accuracy)}.";
    }

    private string HowItWasMeasured()
    {
        var ranges = $"Ranges are 95% intervals, resampled by {assessment.Split.By ?? "row"}.";
        if (_timeSplit is not null)
        {
            return ranges;
        }

        var rows = _performance.Basis == EvaluationBasis.HeldOut
            ? $"Measured on {Count(_performance.Rows)} held-out rows that played no part in training."
            : $"Cross-validated on {Count(_performance.Rows)} rows. "
                + "They also chose the winner and the threshold, so new rows may do a little worse.";
        return $"{rows} {ranges}";
    }
}
