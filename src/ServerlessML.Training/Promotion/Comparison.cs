using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Promotion;

/// <summary>A new version beside the live one. Recall and the share flagged are set for two classes.</summary>
internal sealed record Comparison(ComparedOn Rows, Difference Skill, Difference? Recall, Difference? Flagged)
{
    /// <summary>Each version's own figures; null where one lacks the deciding metric.</summary>
    public static Comparison? OfSeparateTests(Assessment candidate, Assessment live) => Of(
        ComparedOn.OwnTests,
        candidate.Task,
        metric => Difference.OfSeparateTests(candidate.Performance.Find(metric), live.Performance.Find(metric)));

    public static Comparison? Of(ComparedOn rows, TaskKind task, Func<string, Difference?> differenceIn) =>
        differenceIn(Metrics.Skill(task)) is { } skill
            ? new Comparison(rows, skill, differenceIn(Metric.Recall), differenceIn(Metric.Flagged))
            : null;

    public AtThreshold? AtThreshold() => Recall is null || Flagged is null
        ? null
        : new AtThreshold(Recall.Candidate, Recall.Live, Flagged.Candidate, Flagged.Live);
}
