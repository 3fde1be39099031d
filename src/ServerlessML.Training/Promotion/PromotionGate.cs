using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Selection;

namespace ServerlessML.Training.Promotion;

/// <summary>
/// A first version goes live. A later one must be clearly better than chance, and not clearly worse than the live one.
/// </summary>
internal static class PromotionGate
{
    // On a million rows any difference is significant. A smaller loss than this should not keep fresher data out.
    private const double NegligibleLoss = 0.005;

    public static GateDecision Decide(Experiment experiment, TrainedModel candidate, TrainedModel? live)
    {
        var assessment = candidate.Assessment;
        var skill = SkillOf(assessment);
        var chance = CompareWithChance(assessment);
        if (live is null)
        {
            return GateDecision.Of(promote: true, GateReasons.FirstVersion(chance), skill);
        }

        if (skill is null || chance is not { IsBeaten: true })
        {
            return GateDecision.Of(promote: false, GateReasons.NotBetterThanChance(chance), skill);
        }

        if (Questions.UnaskedChange(experiment.Recipe, assessment, live.Assessment) is { } change)
        {
            return GateDecision.Of(promote: false, change, skill);
        }

        if (!Questions.AreSame(assessment, live.Assessment) || SkillOf(live.Assessment) is not { } liveSkill)
        {
            return GateDecision.Of(promote: true, GateReasons.AnotherQuestion(chance), skill);
        }

        var shared = SharedRows.Compare(experiment.Split, candidate, live, skill.Name);
        var difference = shared ?? Difference.OfSeparateTests(skill, liveSkill);
        var comparison = new AgainstLive(
            MetricText.NameOf(skill.Name),
            difference.Candidate,
            difference.Live,
            SameRows: shared is not null,
            BasisOf(assessment),
            BasisOf(live.Assessment));
        var isWorse = difference.IsClearlyLower(NegligibleLoss);
        var reason = isWorse ? GateReasons.ClearlyWorse(comparison) : GateReasons.NotWorse(comparison);
        var deciding = shared is null ? skill : new Metric(skill.Name, difference.Candidate, skill.Baseline);
        var decision = GateDecision.Of(promote: !isWorse, reason, deciding);
        return decision with { Live = difference.Live, SameRows = shared is not null };
    }

    /// <summary>For when the live version cannot be read, so that chance is all there is to beat.</summary>
    public static GateDecision DecideBesideDamaged(Assessment candidate)
    {
        var chance = CompareWithChance(candidate);
        return GateDecision.Of(chance is { IsBeaten: true }, GateReasons.LiveIsDamaged(chance), SkillOf(candidate));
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
