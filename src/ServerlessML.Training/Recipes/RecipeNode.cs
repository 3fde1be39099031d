using System.Text.Json;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Training.Notices;

namespace ServerlessML.Training.Recipes;

/// <summary>
/// A value in a recipe's JSON, with its path. Reading an absent value gives null. Reading one of the wrong type gives
/// null and records a fault, so that reading can go on and every fault is reported at once.
/// </summary>
internal readonly record struct RecipeNode(JsonElement Json, string Path, List<Notice> Faults)
{
    public bool IsAbsent => Json.ValueKind is JsonValueKind.Undefined or JsonValueKind.Null;

    public bool IsObject => Json.ValueKind == JsonValueKind.Object;

    public bool IsString => Json.ValueKind == JsonValueKind.String;

    public RecipeNode this[string key]
    {
        get
        {
            var json = IsObject && Json.TryGetProperty(key, out var value) ? value : default;
            return new RecipeNode(json, PathTo(key), Faults);
        }
    }

    public static string NameOf<T>(T choice)
        where T : struct, Enum => choice.ToString().ToLowerInvariant();

    public RecipeNode Required()
    {
        if (IsAbsent)
        {
            Faults.Add(RecipeShapeFaults.Required(Path));
        }

        return this;
    }

    /// <summary>Records a fault for each key that is none of these.</summary>
    public void AllowOnly(IReadOnlyList<string> keys)
    {
        foreach (var (key, _) in Members().Where(member => !keys.Contains(member.Key)))
        {
            Faults.Add(RecipeShapeFaults.UnknownKey(Path, key, keys));
        }
    }

    public List<(string Key, RecipeNode Value)> Members()
    {
        var members = new List<(string, RecipeNode)>();
        if (!Expect(RecipeValueType.Object, IsObject))
        {
            return members;
        }

        var seen = new HashSet<string>(StringComparer.Ordinal);
        foreach (var member in Json.EnumerateObject())
        {
            if (seen.Add(member.Name))
            {
                members.Add((member.Name, new RecipeNode(member.Value, PathTo(member.Name), Faults)));
            }
            else
            {
                Faults.Add(RecipeShapeFaults.DuplicateKey(Path, member.Name));
            }
        }

        return members;
    }

    /// <summary>A single value counts as a list of one.</summary>
    public List<RecipeNode> Items()
    {
        if (IsAbsent)
        {
            return [];
        }

        if (Json.ValueKind != JsonValueKind.Array)
        {
            return [this];
        }

        var items = new List<RecipeNode>();
        foreach (var (index, item) in Json.EnumerateArray().Index())
        {
            items.Add(new RecipeNode(item, $"{Path}[{index}]", Faults).Required());
        }

        return items;
    }

    public string? Text() => Expect(RecipeValueType.Text, IsString) ? Json.GetString() : null;

    public List<string> Texts() => [.. Items().Select(item => item.Text()).OfType<string>()];

    /// <summary>A label may be written 1 or true as well as "1" or "true".</summary>
    public string? Label() =>
        Json.ValueKind is JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False
            ? Json.GetRawText()
            : Text();

    public bool? Boolean()
    {
        var isBoolean = Json.ValueKind is JsonValueKind.True or JsonValueKind.False;
        return Expect(RecipeValueType.Boolean, isBoolean) ? Json.GetBoolean() : null;
    }

    public double? Number() =>
        Expect(RecipeValueType.Number, Json.ValueKind == JsonValueKind.Number) ? Json.GetDouble() : null;

    public int? Integer()
    {
        if (Number() is not { } number)
        {
            return null;
        }

        var isInteger = double.IsInteger(number) && Math.Abs(number) <= int.MaxValue;
        return Expect(RecipeValueType.Integer, isInteger) ? (int)number : null;
    }

    public T? Choice<T>()
        where T : struct, Enum
    {
        var name = Choice([.. Enum.GetValues<T>().Select(NameOf)]);
        return name is null ? null : Enum.Parse<T>(name, ignoreCase: true);
    }

    public string? Choice(IReadOnlyList<string> choices)
    {
        if (Text() is not { } text)
        {
            return null;
        }

        var chosen = choices.FirstOrDefault(choice => ColumnName.AreSame(choice, text));
        if (chosen is null)
        {
            Faults.Add(RecipeShapeFaults.UnknownChoice(Path, text, choices));
        }

        return chosen;
    }

    private bool Expect(RecipeValueType type, bool hasType)
    {
        if (!hasType && !IsAbsent)
        {
            Faults.Add(RecipeShapeFaults.WrongType(Path, type, Json.GetRawText()));
        }

        return hasType;
    }

    private string PathTo(string key) => Path.Length == 0 ? key : $"{Path}.{Unicode.OneLine(key)}";
}
