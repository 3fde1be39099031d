using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Datasets;

/// <summary>The columns that a recipe gives a role other than feature. Null for one that is not in use.</summary>
internal sealed record ColumnRoles(
    ColumnPlan Target,
    ColumnPlan? Id,
    ColumnPlan? Group,
    ColumnPlan? Time,
    ColumnPlan? Weight)
{
    /// <summary>The column that the split keeps together.</summary>
    public ColumnPlan? Key => Group ?? Id;

    /// <summary>Tells a group that is part of a column from the whole column.</summary>
    public string? KeyName =>
        Key?.Separator is { } separator ? $"{Key.Spec.Name} before '{separator}'" : Key?.Spec.Name;

    /// <summary>
    /// Those that are features only where the recipe lists them. A date has a season and an hour to learn from,
    /// whereas a numeric time only counts upwards.
    /// </summary>
    public IEnumerable<ColumnPlan> NeverInferred =>
        new[] { Target, Id, Group, Weight, Time?.Spec.Kind == ColumnKind.Datetime ? null : Time }.OfType<ColumnPlan>();
}
