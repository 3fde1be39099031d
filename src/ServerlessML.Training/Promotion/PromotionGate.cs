using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Selection;
using static ServerlessML.Scoring.Notices.Wording;
using static ServerlessML.Training.Evaluation.MetricText;

namespace ServerlessML.Training.Promotion;

/// <summary>
/// A first version goes live. A later one must be clearly better than chance, and not clearly worse than the live one.
/// </summary>
internal static class PromotionGate
{
    // On a million rows any difference is significant. A smaller loss than this should not keep fresher data out.
    private const double Negligible = 0.005;
    private const int FewestSharedRows = 20;

    public static GateDecision Decide(Experiment experiment, TrainedModel candidate, TrainedModel? live)
    {
        var assessment = candidate.Assessment;
        var (skill, beatsChance, standing) = AgainstChance(assessment);
        if (live is null)
        {
            return new(true, $"It is the first version, {(beatsChance ? "and" : "although")} {standing}.", skill);
        }

        if (skill is null || !beatsChance)
        {
            return new(false, $"The live version stays: {standing}.", skill);
        }

        if (UnaskedChange(experiment.Recipe, assessment, live.Assessment) is { } change)
        {
            return new(false, $"The live version stays: {change}.", skill);
        }

        var metric = skill.Name;
        if (!AsksTheSame(assessment, live.Assessment) || live.Assessment.Performance.Find(metric) is not { } recorded)
        {
            return new(true, $"The live version has no figure for this target to compare with, and {standing}.", skill);
        }

        var shared = OnSharedRows(experiment, candidate, live, metric);
        var (mine, theirs, bestCase) = shared ?? OnOwnRows(skill, recorded);
        var isWorse = bestCase < 0 && theirs - mine > Negligible;
        var comparison = $"{NameOf(metric)} {Score(mine)} against {Score(theirs)}, " + (shared is null
            ? $"by its {BasisOf(assessment)} figure and the live version's {BasisOf(live.Assessment)} one, "
                + "as the two cannot be scored on the same held-out rows"
            : "on held-out rows that neither trained on");
        var reason = isWorse
            ? $"The live version stays: this one is clearly worse ({comparison})."
            : $"It is clearly better than chance, and not clearly worse than the live version ({comparison}).";
        return new GateDecision(
            !isWorse,
            reason,
            shared is null ? skill : new Metric(metric, mine, skill.Baseline),
            theirs,
            shared is not null);
    }

    /// <summary>For when the live version cannot be read, so that chance is all there is to beat.</summary>
    public static GateDecision DecideBesideDamaged(Assessment candidate)
    {
        var (skill, beatsChance, standing) = AgainstChance(candidate);
        return new(
            beatsChance, $"The live version is damaged and cannot be compared with this one; {standing}.", skill);
    }

    private static (Metric? Skill, bool BeatsChance, string InWords) AgainstChance(Assessment assessment)
    {
        if (assessment.Performance.Find(Metrics.Skill(assessment.Task)) is not { } skill)
        {
            return (null, false, "its test rows cannot tell it from chance");
        }

        var beatsChance = ChanceTest.IsBeaten(assessment.Task, assessment.Performance);
        var figures =
            $"{BasisOf(assessment)} {NameOf(skill.Name)} {Score(skill.Value)} against {Score(skill.Baseline)}";
        return (skill, beatsChance, $"it is {(beatsChance ? "" : "not ")}clearly better than chance ({figures})");
    }

    private static string BasisOf(Assessment assessment) =>
        assessment.Performance.Basis == EvaluationBasis.HeldOut ? "held-out" : "cross-validated";

    private static bool AsksTheSame(Assessment one, Assessment other) =>
        one.Task == other.Task
        && string.Equals(one.TargetContains, other.TargetContains, StringComparison.OrdinalIgnoreCase)
        && ColumnName.AreSame(one.Target, other.Target);

    /// <summary>
    /// What is inferred from labels can change with one drop: a mistyped label makes a third class, and the rarer of two
    /// classes becomes the commoner. Either would change what is escalated, unseen.
    /// </summary>
    private static string? UnaskedChange(Recipe recipe, Assessment mine, Assessment live)
    {
        if (recipe.Target is { Positive: not null } or { Contains: not null }
            || !ColumnName.AreSame(mine.Target, live.Target))
        {
            return null;
        }

        const string remedy = "name the class to escalate as \"positive\"";
        if (mine.Task == TaskKind.Binary)
        {
            return mine.Classes.Reverse().SequenceEqual(live.Classes, StringComparer.OrdinalIgnoreCase)
                ? $"this one escalates {Wording.Quote(mine.Classes[1])}, the opposite class. To choose, {remedy}"
                : null;
        }

        var holds = mine.Task == TaskKind.Regression ? "numbers" : $"the classes {Wording.Quote(mine.Classes)}";
        return mine.Task != live.Task && recipe.Task is null
            ? $"{Wording.Quote(mine.Target)} now holds {holds}, which is another task. "
                + $"Mend the labels, set \"task\", or {remedy}"
            : null;
    }

    /// <summary>Of two classes only the positive one counts: the other is named for whatever is left.</summary>
    private static bool HaveSameClasses(IReadOnlyList<string> one, IReadOnlyList<string> other) => (one, other) switch
    {
        ([_, var positive], [_, var otherPositive]) =>
            positive.Equals(otherPositive, StringComparison.OrdinalIgnoreCase),
        _ => one.SequenceEqual(other, StringComparer.OrdinalIgnoreCase),
    };

    /// <returns>Both figures, and the upper end of the 95% interval of their difference.</returns>
    private static (double Mine, double Theirs, double BestCase) OnOwnRows(Metric mine, Metric theirs)
    {
        var error = double.Hypot(ChanceTest.ErrorOf(mine) ?? 0, ChanceTest.ErrorOf(theirs) ?? 0);
        return (mine.Value, theirs.Value, mine.Value - theirs.Value + (1.96 * error));
    }

    /// <inheritdoc cref="OnOwnRows"/>
    private static (double Mine, double Theirs, double BestCase)? OnSharedRows(
        Experiment experiment,
        TrainedModel candidate,
        TrainedModel live,
        string metric)
    {
        var (data, split) = (experiment.Data, experiment.Split);
        var rows = Array.FindAll(split.Test, row => split.IsHeldOut(row, live.Assessment.Split.TestFraction));
        if (live.Assessment.Split.Signature != split.Rule.Signature
            || !HaveSameClasses(live.Model.Classes, data.Target.Classes)
            || rows.Length < FewestSharedRows
            || ColumnsFor(live.Model, data) is not { } liveColumns)
        {
            return null;
        }

        var mine = RowPredictor.Predict(candidate.Model.Blend, data.Features, data.Target, split, rows);
        var theirs = RowPredictor.Predict(live.Model.Blend, liveColumns, data.Target, split, rows);
        var weights = mine.EqualWeights();
        var (myFigure, theirFigure) =
            (Metrics.Measure(metric, mine, weights), Metrics.Measure(metric, theirs, weights));

        var bootstrap = new Bootstrap(Array.ConvertAll(rows, row => split.Groups[row]));
        var (myPart, theirPart) = (mine.Take(bootstrap.Rows), theirs.Take(bootstrap.Rows));
        var differences = bootstrap.Draws()
            .Select(draw => Metrics.Measure(metric, myPart, draw) - Metrics.Measure(metric, theirPart, draw));
        return bootstrap.Interval(myFigure - theirFigure, differences) is var (_, high)
            ? (myFigure, theirFigure, high)
            : null;
    }

    /// <summary>The data set's columns in the order that a model reads them; null if it lacks one.</summary>
    private static List<Column>? ColumnsFor(Model model, Dataset data)
    {
        var matcher = new ColumnMatcher([.. data.Features.Select(column => column.Spec)]);
        var columns = new List<Column>();
        foreach (var input in model.Inputs.Take(model.FeatureCount))
        {
            if (!matcher.TryMatch(input.Name, out var place, out _) || data.Features[place].Spec.Kind != input.Kind)
            {
                return null;
            }

            columns.Add(data.Features[place]);
        }

        return columns;
    }
}
