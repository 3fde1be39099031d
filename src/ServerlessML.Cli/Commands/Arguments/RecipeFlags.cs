using System.CommandLine;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Cli.Commands.Arguments;

/// <summary>The options of <c>train</c> that override its recipe.</summary>
internal sealed class RecipeFlags
{
    private readonly Option<string> _target =
        new("--target") { Description = "The column to predict, if not label or target.", HelpName = "COLUMN" };

    private readonly Option<string[]> _positive =
        new("--positive") { Description = "A target's value to escalate. Repeat it for more.", HelpName = "VALUE" };

    private readonly Option<double?> _recall =
        new("--recall") { Description = "The share of positives to catch, such as 0.9.", HelpName = "R" };

    private readonly Option<string> _time =
        new("--time") { Description = "When each row arose. The newest rows are held out.", HelpName = "COLUMN" };

    private readonly Option<string> _weight =
        new("--weight") { Description = "How many rows each row counts as.", HelpName = "COLUMN" };

    private readonly Option<string[]> _ignore =
        new("--ignore") { Description = "A column to leave out. Repeat it for more.", HelpName = "COLUMN" };

    private readonly Option<string[]> _learner =
        new("--learner") { Description = "A learner to try. Repeat it for more.", HelpName = "NAME" };

    private readonly Option<double?> _testFraction =
        new("--test-fraction") { Description = "The share of rows to hold out; 0 trains on all.", HelpName = "F" };

    private readonly Option<int?> _folds =
        new("--folds") { Description = "The folds that candidates are compared on.", HelpName = "K" };

    private readonly Option<bool> _review =
        new("--review") { Description = "Keep scored messages as cases, and take their outcomes." };

    private readonly Option<string> _encoding = CommonOptions.Encoding();

    public IEnumerable<Option> Options =>
        [_target, _positive, _recall, _time, _weight, _ignore, _learner, _testFraction, _folds, _review, _encoding];

    /// <summary>The checked recipe of a command that takes only <c>--target</c> and <c>--encoding</c>.</summary>
    public static Recipe ForInspection(string? target, string? encoding)
    {
        var recipe = new Recipe { Target = target is null ? null : new TargetSpec(target) };
        RecipeValidator.Check(recipe, "--target");
        RecipeValidator.Check(new Recipe { Encoding = encoding }, "--encoding");
        return recipe with { Encoding = encoding };
    }

    /// <summary>Whether two recipes differ in more than the options can set, such as their features or rules.</summary>
    public static bool DifferBeyondOptions(Recipe earlier, Recipe current)
    {
        var earlierWithCurrentOptions = earlier with
        {
            Target = current.Target,
            Aliases = current.Aliases,
            Time = current.Time,
            Weight = current.Weight,
            Ignore = current.Ignore,
            Learners = current.Learners,
            TestFraction = current.TestFraction,
            Folds = current.Folds,
            Encoding = current.Encoding,
            Escalate = WithRecall(earlier.Escalate with { Recall = null }, current.Escalate.Recall),

            // Losing review counts as a difference, since no more cases would be kept.
            Review = earlier.Review ?? current.Review,
        };
        return RecipeWriter.ToJson(earlierWithCurrentOptions) != RecipeWriter.ToJson(current);
    }

    /// <summary>Refuses a value that is wrong in any recipe, under the name of the option that gave it.</summary>
    public void CheckEach(ParseResult parsed)
    {
        var none = new Recipe();
        var given = Apply(none, parsed);
        RecipeValidator.Check(none with { Escalate = given.Escalate }, _recall.Name);
        RecipeValidator.Check(none with { Learners = given.Learners }, _learner.Name);
        RecipeValidator.Check(none with { TestFraction = given.TestFraction }, _testFraction.Name);
        RecipeValidator.Check(none with { Folds = given.Folds }, _folds.Name);
        RecipeValidator.Check(none with { Encoding = given.Encoding }, _encoding.Name);
    }

    public Recipe Apply(Recipe recipe, ParseResult parsed)
    {
        if (parsed.GetValue(_target) is { } column && !IsSame(column, recipe.Target?.Column))
        {
            recipe = WithTarget(recipe, column);
        }

        if (parsed.GetValue(_positive) is [_, ..] labels)
        {
            recipe = WithPositive(recipe, labels);
        }

        var ignored = parsed.GetValue(_ignore) ?? [];
        var learners = parsed.GetValue(_learner) ?? [];
        return WithoutFeatures(recipe, ignored) with
        {
            Time = parsed.GetValue(_time) ?? recipe.Time,
            Weight = parsed.GetValue(_weight) ?? recipe.Weight,
            Ignore = [.. recipe.Ignore.Union(ignored)],
            Learners = learners is [] ? recipe.Learners : [.. learners.Select(name => new LearnerSpec(name))],
            TestFraction = parsed.GetValue(_testFraction) ?? recipe.TestFraction,
            Folds = parsed.GetValue(_folds) ?? recipe.Folds,
            Encoding = parsed.GetValue(_encoding) ?? recipe.Encoding,
            Escalate = WithRecall(recipe.Escalate, parsed.GetValue(_recall)),
            Review = recipe.Review ?? (parsed.GetValue(_review) ? new ReviewSpec() : null),
        };
    }

    private static EscalationSpec WithRecall(EscalationSpec escalate, double? recall) =>
        recall is null ? escalate : escalate with { Recall = recall, Threshold = null };

    private static Recipe WithTarget(Recipe recipe, string column)
    {
        // The task of the recipe's own target does not hold for another.
        var task = recipe.Target is null ? recipe.Task : null;
        return WithoutFeatures(recipe, [column]) with { Target = new TargetSpec(column), Task = task };
    }

    private static Recipe WithPositive(Recipe recipe, string[] labels)
    {
        var target = recipe.TargetColumn();
        var aliases = recipe.Aliases.ToDictionary();
        if (recipe.Target is null)
        {
            // The default target is found as "label" or as "target", and must keep both names once it is explicit.
            aliases[target.Name] = target.Aliases;
        }

        return recipe with { Target = new TargetSpec(target.Name, Positive: labels), Aliases = aliases };
    }

    private static Recipe WithoutFeatures(Recipe recipe, string[] columns) => recipe with
    {
        Features = recipe.Features?.Where(feature => !columns.Any(column => IsSame(column, feature.Column))).ToList(),
    };

    private static bool IsSame(string column, string? other) => other is not null && ColumnName.AreSame(column, other);
}
