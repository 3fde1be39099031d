using System.Text.Json;
using ServerlessML.Core.Features;
using ServerlessML.Core.Learners;
using ServerlessML.Core.Recipes;

namespace ServerlessML.Core.Training;

/// <summary>A learner with one choice of settings.</summary>
internal sealed record Candidate(string Learner, Settings Settings)
{
    public Learner Method => LearnerCatalog.Named(Learner);

    public FeatureView View => Method.View(Settings);

    /// <param name="settings">As a recipe would write them.</param>
    public static Candidate Of(string learner, string settings = "{}") => new(
        learner,
        new Settings(JsonElement.Parse(settings)
            .EnumerateObject()
            .Select(entry => KeyValuePair.Create(entry.Name, entry.Value))));

    /// <summary>One candidate for each combination of the grid.</summary>
    public static IEnumerable<Candidate> From(LearnerSpec spec) => spec.Grid
        .OrderBy(axis => axis.Key, StringComparer.Ordinal)
        .Aggregate(
            (IEnumerable<Settings>)[new Settings(spec.Settings)],
            (combinations, axis) =>
                combinations.SelectMany(_ => axis.Value, (settings, value) => settings.With(axis.Key, value)))
        .Select(settings => new Candidate(spec.Name, settings));

    public override string ToString() => Settings.Values.IsEmpty ? Learner : $"{Learner} ({Settings})";
}
