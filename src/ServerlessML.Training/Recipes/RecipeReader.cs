using System.Text.Json;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Training.Reading;

namespace ServerlessML.Training.Recipes;

internal static class RecipeReader
{
    public const int MaxBytes = 4 << 20;
    public const string EnglishStopWords = "@english";

    private const int MaxDepth = 16;

    private static readonly JsonDocumentOptions Options = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = MaxDepth,
    };

    public static IReadOnlyList<string> Keys { get; } =
    [
        "$schema", "target", "task", "id", "group", "features", "ignore", "aliases", "missing", "testFraction",
        "folds", "seed", "learners", "escalate",
    ];

    /// <exception cref="InputException">Lists every fault of the recipe.</exception>
    public static Recipe Parse(ReadOnlySpan<byte> json, string name)
    {
        var root = new RecipeNode(ParseJson(json, name), "", []);
        if (!root.IsObject)
        {
            throw new InputException($$"""{{name}}: a recipe is a JSON object, such as { "target": "label" }.""");
        }

        root.Allow(Keys);
        var defaults = new Recipe();
        var recipe = new Recipe
        {
            Target = ReadTarget(root["target"]),
            Task = root["task"].Choice<TaskKind>(),
            Id = root["id"].Text(),
            Group = root["group"].Text(),
            Features = root["features"].IsAbsent ? null : [.. root["features"].Members().Select(ReadFeature)],
            Ignore = root["ignore"].Texts(),
            Aliases = root["aliases"].Members()
                .ToDictionary(alias => alias.Key, IReadOnlyList<string> (alias) => alias.Value.Texts()),
            Missing = root["missing"].Choice<MissingPolicy>() ?? defaults.Missing,
            TestFraction = root["testFraction"].Number() ?? defaults.TestFraction,
            Folds = root["folds"].Integer(),
            Seed = root["seed"].Integer() ?? defaults.Seed,
            Learners = root["learners"].IsAbsent
                ? null
                : [.. root["learners"].Items().Select(ReadLearner).OfType<LearnerSpec>()],
            Escalate = ReadEscalation(root["escalate"]),
        };
        RecipeValidator.Check(recipe, name, root.Faults);
        return recipe;
    }

    private static JsonElement ParseJson(ReadOnlySpan<byte> json, string name)
    {
        if (json.Length > MaxBytes)
        {
            throw new InputException($"{name}: a recipe may have at most {Wording.Megabytes(MaxBytes)}.");
        }

        using var reader = new StreamReader(new Utf8Stream(new MemoryStream(json.ToArray())));
        var text = reader.ReadToEnd();
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException($"{name}: the recipe is empty.");
        }

        try
        {
            // Writing it again finds an escape that is half a character, which parsing lets through.
            return JsonSerializer.SerializeToElement(JsonElement.Parse(text, Options));
        }
        catch (JsonException error)
        {
            var place = error.LineNumber is { } line ? $", line {line + 1}, column {error.BytePositionInLine + 1}" : "";
            var cause = (error.InnerException ?? error).Message.Split(" LineNumber:")[0];
            throw new InputException($"{name}{place}: the recipe is not valid JSON. {Unicode.OneLine(cause)}", error);
        }
    }

    private static TargetSpec? ReadTarget(RecipeNode target)
    {
        if (!target.IsObject)
        {
            return target.Text() is { } shorthand ? new TargetSpec(shorthand) : null;
        }

        target.Allow(["column", "positive", "contains"]);
        var (positive, contains) = (target["positive"].Label(), target["contains"].Text());
        return target["column"].Required().Text() is { } column ? new TargetSpec(column, positive, contains) : null;
    }

    private static FeatureSpec ReadFeature((string Column, RecipeNode Node) member)
    {
        var feature = member.Node;
        if (!feature.IsObject)
        {
            return new FeatureSpec(member.Column, feature.Required().Choice<ColumnKind>() ?? ColumnKind.Text);
        }

        feature.Allow(["kind", "transform", "stopWords", "lexicon"]);
        var (stopWords, lexicon) = (feature["stopWords"], feature["lexicon"]);
        return new FeatureSpec(member.Column, feature["kind"].Required().Choice<ColumnKind>() ?? ColumnKind.Text)
        {
            Log1p = feature["transform"].Choice(["log1p"]) is not null,
            StopWords = !stopWords.IsString ? stopWords.Texts()
                : stopWords.Choice(["english"]) is null ? []
                : [EnglishStopWords],
            Lexicon = lexicon.IsAbsent
                ? null
                : lexicon.Members().ToDictionary(word => word.Key, word => word.Value.Required().Number() ?? 0),
        };
    }

    private static LearnerSpec? ReadLearner(RecipeNode learner)
    {
        if (!learner.IsObject)
        {
            return learner.Text() is { } shorthand ? new LearnerSpec(shorthand) : null;
        }

        return learner["name"].Required().Text() is not { } name ? null : new LearnerSpec(name)
        {
            Settings = learner.Members()
                .Where(setting => setting.Key is not ("name" or "grid"))
                .ToDictionary(setting => setting.Key, setting => setting.Value.Json),
            Grid = learner["grid"].Members().ToDictionary(
                setting => setting.Key,
                IReadOnlyList<JsonElement> (setting) => [.. setting.Value.Items().Select(value => value.Json)]),
        };
    }

    private static EscalationSpec ReadEscalation(RecipeNode escalate)
    {
        escalate.Allow(["recall", "threshold", "always"]);
        return new EscalationSpec
        {
            Recall = escalate["recall"].Number(),
            Threshold = escalate["threshold"].Number(),
            Always = [.. escalate["always"].Items().Select(ReadRule).OfType<AlwaysRule>()],
        };
    }

    private static AlwaysRule? ReadRule(RecipeNode rule)
    {
        rule.Allow(["column", "contains"]);
        return rule.IsObject && rule["column"].Required().Text() is { } column
            ? new AlwaysRule(column, rule["contains"].Texts())
            : null;
    }
}
