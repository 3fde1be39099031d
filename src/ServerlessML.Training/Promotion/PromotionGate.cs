using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Selection;

namespace ServerlessML.Training.Promotion;

/// <summary>
/// A first version goes live. A later one must be clearly better than chance, not clearly worse than the live one, and
/// no worse for the people who answer its flags.
/// </summary>
internal static class PromotionGate
{
    // On a million rows any difference is significant. A smaller loss than this should not keep fresher data out.
    private const double NegligibleLoss = 0.005;

    // If a model that has learned from the outcomes leads chance on them by less than this, they may well be wrong.
    private const double MinLeadOnCases = 0.05;

    public static GateDecision Decide(Experiment experiment, TrainedModel candidate, TrainedModel? live)
    {
        var assessment = candidate.Assessment;
        var chance = CompareWithChance(assessment);
        GateDecision Promote(Notice reason) => GateDecision.Of(promote: true, reason, SkillOf(assessment));
        GateDecision HoldBack(Notice reason) => GateDecision.Of(promote: false, reason, SkillOf(assessment));

        if (live is null)
        {
            return Promote(GateReasons.FirstVersion(chance));
        }

        if (chance is not { IsBeaten: true })
        {
            return HoldBack(GateReasons.NotBetterThanChance(chance));
        }

        if (Questions.UnaskedChange(experiment.Recipe, assessment, live.Assessment) is { } change)
        {
            return HoldBack(change);
        }

        if (!Questions.AreSame(experiment.Recipe, assessment, live.Assessment))
        {
            return Promote(GateReasons.AnotherQuestion(chance));
        }

        if (Inflation.Of(live.Assessment, assessment, experiment.Recipe) is { } inflation)
        {
            return Promote(GateReasons.LiveFigureIsInflated(inflation, chance));
        }

        var shared = SharedRows.Find(experiment.Split, candidate, live);
        var onCases = shared?.CompareOnCases();
        if (onCases?.Skill.Candidate < chance.Baseline + MinLeadOnCases)
        {
            return HoldBack(GateReasons.ChanceOnCases(chance.Metric, onCases.Skill.Candidate));
        }

        // Cases show the world as it is now, so they decide where they can. Where they cannot, all rows say more.
        var comparison = onCases is { Skill.IsClear: true } ? onCases : shared?.CompareOnAll();
        comparison ??= Comparison.OfSeparateTests(assessment, live.Assessment);
        var followsOutcomes = candidate.Evidence.Count > 0
            && experiment.Recipe is { Review.AdjustThreshold: true, Escalate.Recall: not null };
        return comparison is null
            ? Promote(GateReasons.AnotherQuestion(chance))
            : Judge(assessment, live.Assessment, comparison, followsOutcomes);
    }

    /// <summary>For when the live version cannot be read, so that chance is all there is to beat.</summary>
    public static GateDecision DecideBesideDamaged(Assessment candidate)
    {
        var chance = CompareWithChance(candidate);
        return GateDecision.Of(chance is { IsBeaten: true }, GateReasons.LiveIsDamaged(chance), SkillOf(candidate));
    }

    private static GateDecision Judge(
        Assessment candidate, Assessment live, Comparison comparison, bool followsOutcomes)
    {
        var skill = SkillOf(candidate)!;
        var againstLive = new AgainstLive(
            MetricText.NameOf(skill.Name),
            comparison.Skill.Candidate,
            comparison.Skill.Live,
            comparison.Rows,
            BasisOf(candidate),
            BasisOf(live));
        var objection = comparison.Skill.IsClearlyLower(NegligibleLoss)
            ? GateReasons.ClearlyWorse(againstLive)
            : ThresholdGate.Objection(candidate, live, comparison, followsOutcomes);
        var reason = objection ?? GateReasons.NotWorse(againstLive, comparison.AtThreshold());
        var sameRows = comparison.Rows != ComparedOn.OwnTests;
        var deciding = sameRows ? new Metric(skill.Name, comparison.Skill.Candidate, skill.Baseline) : skill;
        var decision = GateDecision.Of(promote: objection is null, reason, deciding);
        return decision with { Live = comparison.Skill.Live, SameRows = sameRows };
    }

    private static Metric? SkillOf(Assessment assessment) =>
        assessment.Performance.Find(Metrics.Skill(assessment.Task));

    private static AgainstChance? CompareWithChance(Assessment assessment)
    {
        if (SkillOf(assessment) is not { } skill)
        {
            return null;
        }

        var isBeaten = ChanceTest.IsBeaten(assessment.Task, assessment.Performance);
        return new(isBeaten, BasisOf(assessment), MetricText.NameOf(skill.Name), skill.Value, skill.Baseline);
    }

    private static string BasisOf(Assessment assessment) =>
        assessment.Performance.Basis == EvaluationBasis.HeldOut ? "held-out" : "cross-validated";
}
