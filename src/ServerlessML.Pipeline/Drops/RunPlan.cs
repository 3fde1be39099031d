using System.Text;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Pipeline.Drops;

/// <summary>What a run trains on.</summary>
/// <param name="Recipe">In canonical JSON.</param>
/// <param name="Files">The oldest first.</param>
/// <param name="RecipeVersion">The store's version of the recipe's file, if there is one.</param>
/// <param name="RecipeFault">Why the recipe's file cannot be used.</param>
/// <param name="Cases">The labelled cases to train on after the files' rows.</param>
internal sealed record RunPlan(
    ModelName Model,
    string Recipe,
    IReadOnlyList<SourceFile> Files,
    string? RecipeVersion = null,
    string? RecipeFault = null,
    Notice? RecipeFaultDetail = null,
    CaseSnapshot? Cases = null)
{
    public Recipe ParseRecipe() => RecipeReader.Parse(Encoding.UTF8.GetBytes(Recipe), StorePaths.RecipeFile);

    /// <summary>The run's id, which changes whenever the recipe, any file or the cases do.</summary>
    public string ComputeId() => Hash.Of(
    [
        Model.ToString(),
        RecipeFault ?? Recipe,
        .. Files.OrderBy(file => file.Name, StringComparer.Ordinal)
            .SelectMany(file => new[] { file.Name, file.Stored.Version }),
        .. Cases is null ? [] : new[] { Cases.Checksum },
    ]);
}

/// <param name="Name">Its path below the model's folder of drops, where it is or is going to be.</param>
internal sealed record SourceFile(string Name, StoredFile Stored);
