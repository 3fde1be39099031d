using System.Reflection;
using System.Text.RegularExpressions;
using ArchUnitNET.Fluent.Syntax.Elements.Types;
using ArchUnitNET.Loader;
using ServerlessML.Scoring.Notices;
using static ArchUnitNET.Fluent.ArchRuleDefinition;

namespace ServerlessML.Cli.Tests.Structure;

/// <summary>Holds the direction of dependencies that docs/architecture.md describes.</summary>
public class DependencyTests
{
    /// <summary>
    /// Each project's folders, from the lowest to the highest. A folder may use only those before it.
    /// </summary>
    private static readonly Dictionary<string, string[]> Layers = new()
    {
        ["Scoring"] =
        [
            "Notices", "Text", "Semantics", "Schema", "Values", "Encodings", "Predictors", "Reasons", "Rules",
            "Familiarity", "Models", "Rows",
        ],
        ["Training"] =
        [
            "Notices", "Concurrency", "Statistics", "Reading", "Learners", "Recipes", "Ingestion", "Datasets",
            "Prediction", "Splitting", "Features", "Evaluation", "Diagnostics", "Monitoring", "Selection",
            "Verification", "Promotion", "Profiling", "Reports",
        ],
        ["Pipeline"] =
        [
            "Notices", "Storage", "Queues", "Telemetry", "Drops", "Registry", "Cases", "Runs", "Scoring", "Outcomes",
            "Monitoring", "Backtesting", "Deletion", "Status",
        ],
        ["Azure"] = ["Notices", "Identity", "Storage", "Queues", "Cases"],
        ["Web"] = ["Notices", "Http", "Access", "Console", "Routing", "Endpoints"],
        ["Cli"] = ["Notices", "Output", "Fetching", "Azure", "Hosting", "Demo", "Commands"],
    };

    private static readonly ArchUnitNET.Domain.Architecture Product =
        new ArchLoader().LoadAssemblies([.. Layers.Keys.Select(AssemblyOf)]).Build();

    public static TheoryData<string> Projects => [.. Layers.Keys];

    [Theory]
    [MemberData(nameof(Projects))]
    public void A_folder_uses_only_the_folders_below_it(string project)
    {
        var folders = Layers[project];

        for (var layer = 0; layer < folders.Length - 1; layer++)
        {
            var own = Types().That().ResideInNamespaceMatching(Within(project, [folders[layer]]));
            var above = Types().That().ResideInNamespaceMatching(Within(project, folders[(layer + 1)..]));
            AssertHolds(own.Should().NotDependOnAny(above));
        }
    }

    [Theory]
    [MemberData(nameof(Projects))]
    public void Every_folder_has_its_place_in_the_order(string project)
    {
        var folders =
            from type in AssemblyOf(project).GetTypes()
            let parts = (type.Namespace ?? "").Split('.')
            where parts is ["ServerlessML", _, _, ..]
            select parts[2];

        Assert.Equal(Layers[project].Order(), folders.Distinct().Order());
    }

    [Theory]
    [InlineData("Scoring", @"^(ServerlessML\.|Microsoft\.ML|Azure\.|Microsoft\.Azure)")]
    [InlineData("Scoring.Embeddings", @"^(ServerlessML\.(?!Scoring$)|Microsoft\.ML\.(Core|Data)|Azure\.)")]
    [InlineData("Training", @"^(ServerlessML\.(?!Scoring)|Azure\.|Microsoft\.Azure|Microsoft\.DurableTask)")]
    [InlineData("Pipeline", @"^(ServerlessML\.(Azure|Cli|Functions)|Azure\.|Microsoft\.Azure|Microsoft\.ML)")]
    [InlineData("Azure", @"^(ServerlessML\.(Cli|Functions)|Microsoft\.Azure\.Functions|System\.CommandLine)")]
    [InlineData("Web", @"^(ServerlessML\.(Azure|Cli|Functions)|Azure\.|Microsoft\.Azure|Microsoft\.AspNetCore)")]
    public void A_project_knows_nothing_of_what_lies_above_it(string project, string forbidden) =>
        Assert.DoesNotContain(
            AssemblyOf(project).GetReferencedAssemblies(), reference => Regex.IsMatch(reference.Name!, forbidden));

    [Fact]
    public void Notices_are_put_into_words_in_the_notices_folders_alone() => AssertHolds(
        Types().That().DoNotResideInNamespaceMatching(@"\.Notices$")
            .Should().NotCallAny(MethodMembers().That().AreConstructors().And().AreDeclaredIn(typeof(Notice))));

    [Fact]
    public void Only_the_scoring_library_has_public_types() => Assert.Equal(
        [nameof(Reason), nameof(ScoringModel), nameof(ScoringResult)],
        Layers.Keys.SelectMany(project => AssemblyOf(project).GetExportedTypes()).Select(type => type.Name).Order());

    private static Assembly AssemblyOf(string project) => Assembly.Load($"ServerlessML.{project}");

    private static string Within(string project, string[] folders) =>
        $@"^ServerlessML\.{project}\.({string.Join('|', folders)})(\.|$)";

    private static void AssertHolds(TypesShouldConjunction rule)
    {
        var breaches = rule.Evaluate(Product).Where(result => !result.Passed).ToList();
        Assert.True(breaches is [], string.Join('\n', breaches.Select(breach => breach.Description)));
    }
}
