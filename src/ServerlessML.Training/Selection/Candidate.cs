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
        TextView.WordsAndEmbedding => Hyperparameters.With("text", "words and embedding"),
        TextView.Embedding => Hyperparameters.With("text", "embedding"),
        _ => Hyperparameters,
    };

    /// <summary>The most iterations that early stopping may choose; null where it does not apply.</summary>
    public int? MaxIterations => Learner.EarlyStopping(Hyperparameters)?.MaxIterations;

    /// <summary>The learner with its defaults.</summary>
    public static Candidate Of(string learner) => new(LearnerCatalog.Named(learner), Hyperparameters.None);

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

    public Candidate With(string name, double value) =>
        this with { Hyperparameters = Hyperparameters.With(name, value) };

    public Candidate With(string name, bool isOn) => this with { Hyperparameters = Hyperparameters.With(name, isOn) };

    /// <summary>Changes nothing where early stopping does not apply.</summary>
    public Candidate WithIterations(int iterations) =>
        Learner.EarlyStopping(Hyperparameters) is { } limit ? With(limit.Hyperparameter, iterations) : this;

    public override string ToString() => Settings.Values.IsEmpty ? Name : $"{Name} ({Settings})";
}
