using System.Globalization;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Monitoring;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Pipeline.Monitoring;

/// <summary>What is live of a model at one moment.</summary>
/// <param name="Model">With the threshold that is in force.</param>
internal sealed record LiveVersion(
    ModelName Name, Catalog Catalog, StoredVersion Stored, VersionRecord Record, Recipe Recipe, Model Model)
{
    public int Number => Stored.Entry.Version;

    public bool IsBinary => Model.Task == TaskKind.Binary;

    public static async Task<LiveVersion> LoadAsync(
        ModelRegistry registry, ModelName name, CancellationToken cancellation) =>
        (await LoadIfAsync(registry, name, _ => true, cancellation))!;

    /// <returns>Null when the version's recipe fails the test. Its model file is then not read.</returns>
    public static async Task<LiveVersion?> LoadIfAsync(
        ModelRegistry registry, ModelName name, Func<Recipe, bool> isWanted, CancellationToken cancellation)
    {
        var catalog = await registry.GetAsync(name, cancellation);
        var stored = registry.VersionOf(name, catalog, version: null);
        var record = await stored.ReadRecordAsync(cancellation);
        var recipe = record.ParseRecipe(StorePaths.RecipeFile);
        return isWanted(recipe)
            ? new LiveVersion(name, catalog, stored, record, recipe, await stored.LoadModelAsync(cancellation))
            : null;
    }

    public bool IsPositive(string? label) =>
        IsBinary && Model.Classes[1].Equals(label, StringComparison.OrdinalIgnoreCase);

    /// <summary>
    /// When a person last undid a decision or set the threshold, and so judged the outcomes until then.
    /// </summary>
    public DateTimeOffset? LastOverruled => Catalog.History
        .LastOrDefault(entry => entry.Action is HistoryAction.RolledBack or HistoryAction.ThresholdSetByHand)?.At;

    /// <summary>Whether today's threshold flags a case that this version scored.</summary>
    public bool Flags(CaseSummary summary) => IsBinary ? ScoreOf(summary) >= Model.Threshold : summary.Escalate;

    /// <summary>
    /// The case as statistics see it. With two classes its label is 1 for a positive, and with many it is 1 for a
    /// mistake. For a number it is the absolute error.
    /// </summary>
    public ObservedCase Observe(CaseSummary summary)
    {
        var route = summary switch
        {
            { Escalate: true } => Route.Escalated,
            { Audit: true } => Route.Audited,
            _ => Route.Passed,
        };
        return new ObservedCase(ScoreOf(summary), route, summary.AuditRate, LabelOf(summary));
    }

    private double ScoreOf(CaseSummary summary) =>
        IsBinary && summary is { IsScored: true, ByRule: false } ? summary.Value : ObservedCase.AlwaysCaught;

    private double? LabelOf(CaseSummary summary) => (Model.Task, summary.Label) switch
    {
        (_, null) => null,
        (TaskKind.Binary, var label) => IsPositive(label) ? 1 : 0,
        (TaskKind.Multiclass, var label) =>
            label.Equals(summary.PredictedClass, StringComparison.OrdinalIgnoreCase) ? 0 : 1,
        (_, var label) when double.TryParse(label, CultureInfo.InvariantCulture, out var actual) =>
            Math.Abs(summary.Value - actual),
        _ => null,
    };
}
