using ServerlessML.Training.Datasets;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Splitting;

internal static class Splitters
{
    public static ISplitter For(Dataset data, Recipe recipe)
    {
        HashSplitter atRandom = data.KeyColumn is { } column
            ? new GroupSplitter(column, recipe.TestFraction, recipe.Seed)
            : new RowSplitter(recipe.TestFraction, recipe.Seed);
        return recipe.Time is { } time ? new TimeSplitter(time, recipe.TestFraction, recipe.Seed, atRandom) : atRandom;
    }
}
