using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Promotion;

/// <summary>
/// Finds whether a new version mends something that flattered the live one. Following a warning's advice lowers the
/// figures, and must not count as making the model worse.
/// </summary>
internal static class Inflation
{
    public static InflatedBy? Of(Assessment live, Assessment candidate, Recipe recipe)
    {
        var leftOut = live.Features.Where(column => !candidate.Features.Any(kept => ColumnName.AreSame(kept, column)));
        bool Leaks(string column) => live.Warnings.Any(warning => TrainingWarnings.IsLeak(warning, column));
        if (leftOut.FirstOrDefault(Leaks) is { } leak)
        {
            return new InflatedBy(InflationCause.Leak, leak);
        }

        if (candidate.Split.Time is { } cut && live.Split.Time is null)
        {
            return new InflatedBy(InflationCause.RandomSplit, cut.Column);
        }

        var keepsNewGroups = recipe.Group is not null
            && candidate.Split.By is not null
            && !ColumnName.AreSame(candidate.Split.By, live.Split.By ?? "");
        return keepsNewGroups ? new InflatedBy(InflationCause.GroupsOnBothSides, candidate.Split.By!) : null;
    }
}
