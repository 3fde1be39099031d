using System.Text.Json;
using ServerlessML.Training.Learners;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Selection;

/// <summary>A learner with one choice of hyperparameters.</summary>
internal sealed record Candidate(Learner Learner, Hyperparameters Hyperparameters)
{
    public string Name => Learner.Name;

    public FeatureView View => Learner.View(Hyperparameters);

    /// <inheritdoc cref="Learner.IsSerial"/>
    public bool IsSerial => Learner.IsSerial(Hyperparameters);

    public TextView Texts { get; init; }

    /// <summary>What tells it from other candidates of its learner.</summary>
    public Hyperparameters Settings => Texts switch
    {
        TextView.WordsAndEmbedding => Hyperparameters.With("text", JsonElement.Parse("\"words and embedding\"")),
        TextView.Embedding => Hyperparameters.With("text", JsonElement.Parse("\"embedding\"")),
        _ => Hyperparameters,
    };

    /// <param name="hyperparameters">As a recipe would write them.</param>
    public static Candidate Of(string learner, string hyperparameters = "{}")
    {
        var values = JsonElement.Parse(hyperparameters)
            .EnumerateObject()
            .Select(entry => KeyValuePair.Create(entry.Name, entry.Value));
        return new Candidate(LearnerCatalog.Named(learner), new Hyperparameters(values));
    }

    /// <summary>One candidate for each combination of the grid.</summary>
    public static IEnumerable<Candidate> FromGrid(LearnerSpec spec)
    {
        IEnumerable<Hyperparameters> combinations = [new Hyperparameters(spec.Hyperparameters)];
        foreach (var (name, values) in spec.Grid.OrderBy(axis => axis.Key, StringComparer.Ordinal))
        {
            combinations = combinations.SelectMany(_ => values, (chosen, value) => chosen.With(name, value));
        }

        return combinations.Select(chosen => new Candidate(LearnerCatalog.Named(spec.Name), chosen));
    }

    /// <summary>The most iterations that early stopping may choose; null where it does not apply.</summary>
    public int? MaxIterations =>
        Learner.EarlyStopping(Hyperparameters) is var (_, maxIterations) ? maxIterations : null;

    /// <summary>Changes nothing where early stopping does not apply.</summary>
    public Candidate WithIterations(int iterations) => Learner.EarlyStopping(Hyperparameters) is var (name, _)
        ? this with { Hyperparameters = Hyperparameters.With(name, iterations) }
        : this;

    public override string ToString() => Settings.Values.IsEmpty ? Name : $"{Name} ({Settings})";
}
