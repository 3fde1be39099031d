using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using NJsonSchema;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Learners;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Tests.Datasets;

namespace ServerlessML.Training.Tests.Recipes;

/// <summary>An editor that follows the schema must agree with the reader.</summary>
public class RecipeSchemaTests
{
    private const string LongerForms = """
        { "target": { "column": "y", "positive": ["a", 1] }, "group": { "column": "sample", "before": "_" } }
        """;

    private static readonly string SchemaText = File.ReadAllText(Repository.PathOf("data/recipe.schema.json"));

    [Fact]
    public void The_schema_knows_the_keys_and_learners_of_the_product()
    {
        var schema = JsonNode.Parse(SchemaText)!;

        Assert.Equal(RecipeReader.Keys, schema["properties"]!.AsObject().Select(property => property.Key));
        Assert.Equal(
            LearnerCatalog.All.Select(learner => learner.Name).Order(),
            schema["definitions"]!["learner"]!["enum"]!.AsArray().GetValues<string>().Order());
    }

    [Fact]
    public async Task Both_accept_every_key_and_every_shipped_recipe()
    {
        var shipped = Directory.GetFiles(Repository.PathOf("data/recipes")).Select(Path.GetFileNameWithoutExtension);
        var recipes = ShippedRecipes.Names.Select(name => Encoding.UTF8.GetString(ShippedRecipes.Find(name)!));

        Assert.Equal(shipped.Order(StringComparer.Ordinal), ShippedRecipes.Names);
        foreach (var json in recipes.Append(RecipeReaderTests.EveryKey).Append(LongerForms))
        {
            Assert.True(await SchemaAcceptsAsync(json), json);
            Assert.True(await SchemaAcceptsAsync(RecipeWriter.ToJson(Files.Recipe(json))), json);
        }
    }

    [Theory]
    [InlineData("""{ "colour": 1 }""")]
    [InlineData("""{ "target": { "column": "y", "negative": "a" } }""")]
    [InlineData("""{ "target": { "column": "y", "positive": "a", "contains": "b" } }""")]
    [InlineData("""{ "target": { "column": "y", "positive": [] } }""")]
    [InlineData("""{ "group": { "before": "_" } }""")]
    [InlineData("""{ "group": { "column": "a", "before": "" } }""")]
    [InlineData("""{ "features": {} }""")]
    [InlineData("""{ "features": { "a": "integer" } }""")]
    [InlineData("""{ "features": { "a": { "kind": "text", "stopWords": "french" } } }""")]
    [InlineData("""{ "features": { "a": { "kind": "text", "lexicon": { "good": 2 } } } }""")]
    [InlineData("""{ "testFraction": 0.95 }""")]
    [InlineData("""{ "folds": 21 }""")]
    [InlineData("""{ "learners": [] }""")]
    [InlineData("""{ "escalate": { "recall": 1 } }""")]
    [InlineData("""{ "escalate": { "recall": 0.9, "threshold": 0.5 } }""")]
    [InlineData("""{ "escalate": { "always": [{ "column": "a" }] } }""")]
    [InlineData("""{ "review": true }""")]
    [InlineData("""{ "review": { "audit": 5 } }""")]
    [InlineData("""{ "review": { "keepDays": 0 } }""")]
    [InlineData("""{ "review": { "adjustThreshold": "no" } }""")]
    [InlineData("""{ "review": { "retrainAfter": -1 } }""")]
    public async Task Both_refuse(string json)
    {
        Assert.False(await SchemaAcceptsAsync(json));
        Assert.Throws<InputException>(() => Files.Recipe(json));
    }

    private static async Task<bool> SchemaAcceptsAsync(string json)
    {
        var lenient =
            new JsonDocumentOptions { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip };
        var schema = await JsonSchema.FromJsonAsync(SchemaText, Files.Cancellation);
        return schema.Validate(JsonNode.Parse(json, documentOptions: lenient)!.ToJsonString()).Count == 0;
    }
}
