using System.Text.Json;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Recipes;

/// <summary>
/// A place in a recipe's JSON. Asked for a value that is not there or is null, it gives null; for one of the wrong
/// shape it also notes a fault, so that reading can go on and every fault is told at once.
/// </summary>
internal readonly record struct RecipeNode(JsonElement Json, string Path, List<string> Faults)
{
    public bool IsAbsent => Json.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    public bool IsObject => Json.ValueKind == JsonValueKind.Object;

    public bool IsString => Json.ValueKind == JsonValueKind.String;

    public RecipeNode this[string key] =>
        new(IsObject && Json.TryGetProperty(key, out var value) ? value : default, Below(key), Faults);

    public static string NameOf<T>(T choice)
        where T : struct, Enum => choice.ToString().ToLowerInvariant();

    public void Fault(string cause) => Faults.Add(Path.Length == 0 ? cause : $"{Path}: {cause}");

    public RecipeNode Required()
    {
        if (IsAbsent)
        {
            Fault("is required.");
        }

        return this;
    }

    /// <summary>Notes each key that is none of these.</summary>
    public void Allow(IReadOnlyList<string> keys)
    {
        foreach (var (key, _) in Members().Where(member => !keys.Contains(member.Key)))
        {
            var advice = Spelling.Suggest(key, keys) is { Length: > 0 } suggestion
                ? suggestion
                : $" The keys are {string.Join(", ", keys)}.";
            Fault($"unknown key {Wording.Quote(key)}.{advice}");
        }
    }

    public List<(string Key, RecipeNode Value)> Members()
    {
        var members = new List<(string, RecipeNode)>();
        if (!Is(IsObject, "an object in { }"))
        {
            return members;
        }

        var seen = new HashSet<string>(StringComparer.Ordinal);
        foreach (var member in Json.EnumerateObject())
        {
            if (seen.Add(member.Name))
            {
                members.Add((member.Name, new RecipeNode(member.Value, Below(member.Name), Faults)));
            }
            else
            {
                Fault($"the key {Wording.Quote(member.Name)} appears twice.");
            }
        }

        return members;
    }

    /// <summary>A single value counts as a list of one.</summary>
    public List<RecipeNode> Items()
    {
        var (path, faults) = (Path, Faults);
        return IsAbsent ? []
            : Json.ValueKind != JsonValueKind.Array ? [this]
            : [.. Json.EnumerateArray().Select((item, at) => new RecipeNode(item, $"{path}[{at}]", faults).Required())];
    }

    public string? Text() => Is(IsString, "text in quotes") ? Json.GetString() : null;

    public List<string> Texts() => [.. Items().Select(item => item.Text()).OfType<string>()];

    /// <summary>A label may be written 1 or true as well as "1" or "true".</summary>
    public string? Label() =>
        Json.ValueKind is JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False
            ? Json.GetRawText()
            : Text();

    public double? Number() => Is(Json.ValueKind == JsonValueKind.Number, "a number") ? Json.GetDouble() : null;

    public int? Integer() =>
        Number() is { } number && Is(double.IsInteger(number) && Math.Abs(number) <= int.MaxValue, "a whole number")
            ? (int)number
            : null;

    public T? Choice<T>()
        where T : struct, Enum =>
        Choice([.. Enum.GetValues<T>().Select(NameOf)]) is { } name ? Enum.Parse<T>(name, ignoreCase: true) : null;

    public string? Choice(IReadOnlyList<string> choices)
    {
        if (Text() is not { } text)
        {
            return null;
        }

        var chosen = choices.FirstOrDefault(choice => ColumnName.AreSame(choice, text));
        if (chosen is null)
        {
            Fault($"{Wording.Quote(text)} is not one of {Wording.List(choices)}.{Spelling.Suggest(text, choices)}");
        }

        return chosen;
    }

    private bool Is(bool fits, string expected)
    {
        if (!fits && !IsAbsent)
        {
            Fault($"expected {expected}, found {Wording.Quote(Json.GetRawText())}.");
        }

        return fits;
    }

    private string Below(string key) => Path.Length == 0 ? key : $"{Path}.{Unicode.OneLine(key)}";
}
