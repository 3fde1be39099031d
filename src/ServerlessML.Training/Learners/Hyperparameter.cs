using System.Text.Json;

namespace ServerlessML.Training.Learners;

/// <summary>A hyperparameter that a learner accepts, and the values that it may have.</summary>
internal abstract record Hyperparameter(string Name)
{
    public abstract bool Allows(JsonElement value);

    protected static bool IsBetween(JsonElement value, double min, double max) =>
        value.ValueKind == JsonValueKind.Number && value.GetDouble() >= min && value.GetDouble() <= max;
}

internal sealed record NumberHyperparameter(string Name, double Min, double Max) : Hyperparameter(Name)
{
    public override bool Allows(JsonElement value) => IsBetween(value, Min, Max);
}

internal sealed record IntegerHyperparameter(string Name, int Min, int Max) : Hyperparameter(Name)
{
    public override bool Allows(JsonElement value) => IsBetween(value, Min, Max) && double.IsInteger(value.GetDouble());
}

internal sealed record ChoiceHyperparameter(string Name, string[] Choices) : Hyperparameter(Name)
{
    public override bool Allows(JsonElement value) =>
        value.ValueKind == JsonValueKind.String && Choices.Contains(value.GetString());
}

internal sealed record BooleanHyperparameter(string Name) : Hyperparameter(Name)
{
    public override bool Allows(JsonElement value) => value.ValueKind is JsonValueKind.True or JsonValueKind.False;
}
