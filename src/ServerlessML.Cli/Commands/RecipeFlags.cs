using System.CommandLine;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Cli.Commands;

/// <summary>The options of <c>train</c> that override its recipe.</summary>
internal sealed class RecipeFlags
{
    private readonly Option<string> _target =
        new("--target") { Description = "The column to predict, if not label or target.", HelpName = "COLUMN" };

    private readonly Option<string> _positive =
        new("--positive") { Description = "The target's value that is to be escalated.", HelpName = "VALUE" };

    private readonly Option<string[]> _ignore =
        new("--ignore") { Description = "A column to leave out. Repeat it for more.", HelpName = "COLUMN" };

    private readonly Option<string[]> _learner =
        new("--learner") { Description = "A learner to try. Repeat it for more.", HelpName = "NAME" };

    private readonly Option<double?> _testFraction =
        new("--test-fraction") { Description = "The share of rows to hold out; 0 trains on all.", HelpName = "F" };

    private readonly Option<int?> _folds =
        new("--folds") { Description = "The folds that candidates are compared on.", HelpName = "K" };

    public IEnumerable<Option> Options => [_target, _positive, _ignore, _learner, _testFraction, _folds];

    public Recipe Apply(Recipe recipe, ParseResult parsed)
    {
        if (parsed.GetValue(_target) is { } column && !IsSame(column, recipe.Target?.Column))
        {
            recipe = WithTarget(recipe, column);
        }

        if (parsed.GetValue(_positive) is { } value)
        {
            recipe = WithPositive(recipe, value);
        }

        var ignored = parsed.GetValue(_ignore) ?? [];
        var learners = parsed.GetValue(_learner) ?? [];
        return WithoutFeatures(recipe, ignored) with
        {
            Ignore = [.. recipe.Ignore.Union(ignored)],
            Learners = learners is [] ? recipe.Learners : [.. learners.Select(name => new LearnerSpec(name))],
            TestFraction = parsed.GetValue(_testFraction) ?? recipe.TestFraction,
            Folds = parsed.GetValue(_folds) ?? recipe.Folds,
        };
    }

    private static Recipe WithTarget(Recipe recipe, string column)
    {
        // The task of the recipe's own target does not hold for another.
        var task = recipe.Target is null ? recipe.Task : null;
        return WithoutFeatures(recipe, [column]) with { Target = new TargetSpec(column), Task = task };
    }

    private static Recipe WithPositive(Recipe recipe, string value)
    {
        var target = recipe.TargetColumn();
        var aliases = recipe.Aliases.ToDictionary();
        if (recipe.Target is null)
        {
            // The default target is found as "label" or as "target", and must keep both names once it is explicit.
            aliases[target.Name] = target.Aliases;
        }

        return recipe with { Target = new TargetSpec(target.Name, Positive: value), Aliases = aliases };
    }

    private static Recipe WithoutFeatures(Recipe recipe, string[] columns) => recipe with
    {
        Features = recipe.Features?.Where(feature => !columns.Any(column => IsSame(column, feature.Column))).ToList(),
    };

    private static bool IsSame(string column, string? other) => other is not null && ColumnName.AreSame(column, other);
}
