using System.Collections.Immutable;
using System.Globalization;
using System.Text.Json;

namespace ServerlessML.Training.Learners;

/// <summary>The values chosen for a learner's settings. What is absent takes the learner's default.</summary>
internal sealed class Hyperparameters(IEnumerable<KeyValuePair<string, JsonElement>> values)
{
    public static Hyperparameters None { get; } = new([]);

    public ImmutableSortedDictionary<string, JsonElement> Values { get; } =
        values.ToImmutableSortedDictionary(StringComparer.Ordinal);

    public double? Number(Hyperparameter setting) =>
        Values.TryGetValue(setting.Name, out var value) ? value.GetDouble() : null;

    public int? Count(Hyperparameter setting) => (int?)Number(setting);

    public string? Word(Hyperparameter setting) => Values.TryGetValue(setting.Name, out var value) ? value.GetString() : null;

    public bool IsOn(Hyperparameter setting) => Values.TryGetValue(setting.Name, out var value) && value.GetBoolean();

    public Hyperparameters With(string name, JsonElement value) => new(Values.SetItem(name, value));

    public Hyperparameters With(string name, double value) =>
        With(name, JsonElement.Parse(value.ToString(CultureInfo.InvariantCulture)));

    public override string ToString() =>
        string.Join(", ", Values.Select(entry => $"{entry.Key} {entry.Value.GetRawText().Trim('"')}"));
}

/// <summary>A setting that a learner accepts.</summary>
/// <param name="Expected">What its value must be, in words.</param>
internal sealed record Hyperparameter(string Name, string Expected, Func<JsonElement, bool> Allows)
{
    public static Hyperparameter Number(string name, double least, double most) => new(
        name,
        FormattableString.Invariant($"a number from {least:0.######} to {most:0.######}"),
        value => IsBetween(value, least, most));

    public static Hyperparameter Count(string name, int least, int most) => new(
        name,
        $"a whole number from {least} to {most}",
        value => IsBetween(value, least, most) && double.IsInteger(value.GetDouble()));

    public static Hyperparameter Word(string name, params string[] words) => new(
        name,
        $"one of {string.Join(", ", words)}",
        value => value.ValueKind == JsonValueKind.String && words.Contains(value.GetString()));

    public static Hyperparameter Switch(string name) =>
        new(name, "true or false", value => value.ValueKind is JsonValueKind.True or JsonValueKind.False);

    private static bool IsBetween(JsonElement value, double least, double most) =>
        value.ValueKind == JsonValueKind.Number && value.GetDouble() >= least && value.GetDouble() <= most;
}
