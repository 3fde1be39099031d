using System.Text.Json;
using ServerlessML.Training.Learners;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Selection;

/// <summary>A learner with one choice of settings.</summary>
internal sealed record Candidate(string Learner, Hyperparameters Hyperparameters)
{
    public Learner Method => LearnerCatalog.Named(Learner);

    public FeatureView View => Method.View(Hyperparameters);

    /// <param name="settings">As a recipe would write them.</param>
    public static Candidate Of(string learner, string settings = "{}") => new(
        learner,
        new Hyperparameters(JsonElement.Parse(settings)
            .EnumerateObject()
            .Select(entry => KeyValuePair.Create(entry.Name, entry.Value))));

    /// <summary>One candidate for each combination of the grid.</summary>
    public static IEnumerable<Candidate> From(LearnerSpec spec) => spec.Grid
        .OrderBy(axis => axis.Key, StringComparer.Ordinal)
        .Aggregate(
            (IEnumerable<Hyperparameters>)[new Hyperparameters(spec.Settings)],
            (combinations, axis) =>
                combinations.SelectMany(_ => axis.Value, (settings, value) => settings.With(axis.Key, value)))
        .Select(settings => new Candidate(spec.Name, settings));

    public override string ToString() => Hyperparameters.Values.IsEmpty ? Learner : $"{Learner} ({Hyperparameters})";
}
