using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Diagnostics;

/// <summary>What a careful data scientist would say of a model's figures.</summary>
internal static class ResultChecks
{
    private const int SmallTestSet = 100;
    private const int SmallTestClass = 20;
    private const double LowRecall = 0.5;

    // A lead over chance that would be worth having, if there were rows enough to be sure of it.
    private const double PromisingLead = 0.1;

    // A model saves little when it flags this much, and flagging as much at random would catch nearly as many.
    private const double HighWorkload = 0.8;
    private const double SmallGainOverRandom = 0.15;

    public static IEnumerable<Notice> OfSkill(Assessment assessment)
    {
        var performance = assessment.Performance;
        if (ChanceTest.IsBeaten(assessment.Task, performance))
        {
            yield break;
        }

        var skill = performance.Find(Metrics.Skill(assessment.Task));
        var name = skill is null ? null : MetricText.NameOf(skill.Name);
        yield return skill is not null && skill.Value - skill.Baseline < PromisingLead
            ? ResultWarnings.NoBetterThanChance(name!, skill.Value, skill.Baseline)
            : ResultWarnings.TooFewRowsToTell(performance.Rows, name, skill?.Value);
    }

    public static IEnumerable<Notice> Of(Assessment assessment, int fittedRows) =>
    [
        .. OfTestSize(assessment),
        .. OfPromise(assessment),
        .. OfThreshold(assessment),
        .. OfSampling(assessment, fittedRows),
        .. from entry in assessment.Leaderboard
           where entry.Error is not null
           select ResultWarnings.CandidateFailed(entry.Learner, entry.Error!),
    ];

    private static IEnumerable<Notice> OfSampling(Assessment assessment, int fittedRows) =>
        fittedRows < assessment.TrainRows ? [ResultWarnings.FittedOnSample(fittedRows, assessment.TrainRows)] : [];

    private static IEnumerable<Notice> OfTestSize(Assessment assessment)
    {
        var performance = assessment.Performance;
        var rarest = assessment.Task == TaskKind.Binary ? performance.PerClass.MinBy(metrics => metrics.Rows) : null;
        if (performance.Rows < SmallTestSet || rarest?.Rows < SmallTestClass)
        {
            var isHeldOut = performance.Basis == EvaluationBasis.HeldOut;
            yield return ResultWarnings.SmallTestSet(performance.Rows, rarest?.Class, rarest?.Rows, isHeldOut);
        }
    }

    private static IEnumerable<Notice> OfPromise(Assessment assessment)
    {
        if (assessment.Threshold is { Promised: false, RecallTarget: { } target, Confidence: { } confidence })
        {
            var needed = RecallThreshold.MinPositives(target);
            yield return ResultWarnings.RecallNotPromised(target, confidence, needed, assessment.ClassLabels()[1]);
        }
    }

    private static IEnumerable<Notice> OfThreshold(Assessment assessment)
    {
        if (assessment.Performance.Find(Metric.Recall) is not { } recall)
        {
            yield break;
        }

        if (assessment.Performance.Find(Metric.Flagged) is { Value: >= HighWorkload } flagged
            && recall.Value - flagged.Value < SmallGainOverRandom)
        {
            yield return ResultWarnings.FlagsNearlyAll(flagged.Value);
        }

        var target = assessment.Threshold?.RecallTarget;
        if (recall.High < target)
        {
            yield return ResultWarnings.RecallTargetMissed(target.Value, recall.Value);
        }
        else if (target is null && recall.Value < LowRecall)
        {
            yield return ResultWarnings.LowRecall(recall.Value, assessment.ClassLabels()[1]);
        }
    }
}
