using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Selection;
using static ServerlessML.Scoring.Notices.Wording;
using static ServerlessML.Training.Evaluation.MetricText;

namespace ServerlessML.Training.Diagnostics;

/// <summary>What a careful data scientist would say before anyone trusts a model's figures.</summary>
internal static class ModelDiagnostics
{
    public static IEnumerable<string> Of(Experiment experiment, Assessment assessment) =>
    [
        .. OfSkill(assessment),
        .. LeakDetector.Find(experiment.Sample),
        .. OfRepeats(experiment),
        .. OfBalance(experiment.Data.Target, assessment.ClassLabels()),
        .. OfTestSize(assessment),
        .. OfThreshold(assessment),
        .. OfSampling(experiment),
        .. from entry in assessment.Leaderboard
           where entry.Error is not null
           select $"The candidate {entry.Learner} failed, and the others went on: {entry.Error}",
    ];

    private static IEnumerable<string> OfSkill(Assessment assessment)
    {
        if (!ChanceTest.IsBeaten(assessment.Task, assessment.Performance))
        {
            var figures = assessment.Performance.Find(Metrics.Skill(assessment.Task)) is { } skill
                ? $"its {NameOf(skill.Name)} is {Score(skill.Value)}, and guessing gives {Score(skill.Baseline)}"
                : "the rows that it was tested on cannot tell";
            yield return $"THIS MODEL IS NO BETTER THAN CHANCE, as far as can be shown: {figures}. Do not rely on it.";
        }
    }

    private static IEnumerable<string> OfRepeats(Experiment experiment)
    {
        if (experiment.Split.Repeats is not { AreCopies: true, Share: >= 0.05 and var share })
        {
            yield break;
        }

        var found =
            $"{Percent(share)} of the rows are repeated: they have the same features as an earlier row.";
        if (experiment.Data.KeyColumn is not { } key)
        {
            yield return $"{found} Each is kept on the side of its twin, or the figures would be inflated.";
        }
        else if (experiment.Recipe.Group is null)
        {
            yield return $"{found} The split is by {Wording.Quote(key)}, so twins stand on both sides "
                + "and the figures are inflated. Name what they share as \"group\".";
        }
    }

    private static IEnumerable<string> OfBalance(Target target, IReadOnlyList<string> classes)
    {
        if (target.Task == TaskKind.Regression)
        {
            yield break;
        }

        var counts = target.Values.CountBy(label => (int)label).OrderBy(entry => (entry.Value, entry.Key)).ToList();
        var (rarest, commonest) = (counts[0], counts[^1]);
        if (commonest.Value >= 15 * (long)rarest.Value)
        {
            double Share(int rows) => (double)rows / target.Values.Length;
            yield return $"The classes are severely imbalanced: {Wording.Quote(classes[rarest.Key])} is "
                + $"{Percent(Share(rarest.Value))} of the rows. "
                + $"Always answering {Wording.Quote(classes[commonest.Key])} is "
                + $"{Percent(Share(commonest.Value))} accurate, so judge by recall and precision.";
        }
    }

    private static IEnumerable<string> OfTestSize(Assessment assessment)
    {
        var performance = assessment.Performance;
        var rarest = assessment.Task == TaskKind.Binary ? performance.PerClass.MinBy(figures => figures.Rows) : null;
        if (performance.Rows < 100 || rarest?.Rows < 20)
        {
            var rows = $"{performance.Rows} rows"
                + (rarest is null ? "" : $", {rarest.Rows} of them {Wording.Quote(rarest.Class)}");
            var remedy = performance.Basis == EvaluationBasis.HeldOut
                ? ", or set \"testFraction\" to 0 to cross-validate on all rows"
                : "";
            yield return $"The test set is too small to say much: {rows}. Read the intervals, not the figures{remedy}.";
        }
    }

    private static IEnumerable<string> OfThreshold(Assessment assessment)
    {
        if (assessment.Threshold is { Promised: false, RecallTarget: { } target, Confidence: { } confidence })
        {
            yield return $"The data is too small to promise {Percent(target)} recall with {Percent(confidence)} "
                + $"confidence: that takes {RecallThreshold.FewestPositives(target)} independent "
                + $"{Wording.Quote(assessment.ClassLabels()[1])} cases in validation. "
                + "The threshold is the lowest score that any of them got.";
        }

        if (assessment.Performance.Find(Metric.Recall) is not { } recall)
        {
            yield break;
        }

        if (assessment.Performance.Find(Metric.Flagged) is { Value: >= 0.8 } flagged
            && recall.Value - flagged.Value < 0.15)
        {
            yield return $"At its threshold the model flags {Percent(flagged.Value)} of all rows, so it saves a "
                + "person little reading. More rows, better columns or a lower recall target would help.";
        }

        if (assessment.Threshold?.RecallTarget is { } wanted && recall.High < wanted)
        {
            yield return $"The recall target of {Percent(wanted)} was missed in the test, at {Percent(recall.Value)}.";
        }
        else if (assessment.Threshold?.RecallTarget is null && recall.Value < 0.5)
        {
            yield return $"At its threshold the model misses {Percent(1 - recall.Value)} of the "
                + $"{Wording.Quote(assessment.ClassLabels()[1])} rows. "
                + "To catch more, set a recall target: \"escalate\": { \"recall\": 0.9 }.";
        }
    }

    private static IEnumerable<string> OfSampling(Experiment experiment)
    {
        var (used, all) = (experiment.Merged.Originals.Length, experiment.Split.Train.Length);
        if (used < all)
        {
            yield return $"To bound time and memory, models were fitted on a sample of {Count(used)} of the "
                + $"{Count(all)} training rows.";
        }
    }
}
