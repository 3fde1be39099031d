using System.Collections.Immutable;
using System.Globalization;
using System.Text.Json;

namespace ServerlessML.Training.Learners;

/// <summary>The values chosen for a learner's hyperparameters. An absent one takes the learner's default.</summary>
internal sealed class Hyperparameters(IEnumerable<KeyValuePair<string, JsonElement>> values)
{
    public static Hyperparameters None { get; } = new([]);

    public ImmutableSortedDictionary<string, JsonElement> Values { get; } =
        values.ToImmutableSortedDictionary(StringComparer.Ordinal);

    public double? Get(NumberHyperparameter hyperparameter) => Find(hyperparameter)?.GetDouble();

    // Read as a double, because a recipe may write 100 as 100.0 or 1e2.
    public int? Get(IntegerHyperparameter hyperparameter) => (int?)Find(hyperparameter)?.GetDouble();

    public string? Get(ChoiceHyperparameter hyperparameter) => Find(hyperparameter)?.GetString();

    public bool IsOn(BooleanHyperparameter hyperparameter) => Find(hyperparameter)?.GetBoolean() ?? false;

    public Hyperparameters With(string name, JsonElement value) => new(Values.SetItem(name, value));

    public Hyperparameters With(string name, double value) =>
        With(name, JsonElement.Parse(value.ToString(CultureInfo.InvariantCulture)));

    public Hyperparameters With(string name, bool isOn) => With(name, JsonElement.Parse(isOn ? "true" : "false"));

    public Hyperparameters With(string name, string choice) =>
        With(name, JsonElement.Parse($"\"{JsonEncodedText.Encode(choice)}\""));

    public override string ToString() =>
        string.Join(", ", Values.Select(entry => $"{entry.Key} {entry.Value.GetRawText().Trim('"')}"));

    private JsonElement? Find(Hyperparameter hyperparameter) =>
        Values.TryGetValue(hyperparameter.Name, out var value) ? value : null;
}
