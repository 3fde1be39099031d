using ServerlessML.Core.Datasets;
using ServerlessML.Core.Recipes;
using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Training;

/// <summary>The candidates and folds for a user who names none. Larger data gets fewer of both.</summary>
/// <param name="Work">Rows, times features in a row, times outputs: what the time of a fit grows with.</param>
internal readonly record struct Portfolio(Dataset Data, int Rows, double Work)
{
    private bool IsSmall => Rows <= 15_000 && Work <= 1e6;

    private bool IsLarge => Rows > 60_000 || Work > 6e6;

    private bool HasText => Data.Features.Any(column => column.Spec.Kind == ColumnKind.Text);

    private bool IsRegression => Data.Target.Task == TaskKind.Regression;

    public int Folds => Rows > 250_000 || Work > 25e6 ? 1 : Rows > 15_000 || Work > 6e6 ? 3 : Rows > 1_000 ? 5 : 10;

    /// <summary>The slowest come first, so that the others fill the cores beside them.</summary>
    public IEnumerable<Candidate> Candidates =>
        Data.Features.All(column => column.Spec.Kind == ColumnKind.Text) ? Linear() : Trees().Concat(Linear());

    private IEnumerable<Candidate> Trees()
    {
        if (IsLarge)
        {
            yield return Candidate.Of("boosted-trees", """{ "learningRate": 0.1, "maxDepth": 6, "leaves": 48 }""");
            yield break;
        }

        var rate = IsSmall ? "0.04" : "0.08";
        yield return Candidate.Of("boosted-trees", $$"""{ "learningRate": {{rate}}, "maxDepth": 8, "leaves": 48 }""");
        yield return Candidate.Of("boosted-trees", $$"""{ "learningRate": {{rate}}, "maxDepth": 3 }""");
        yield return Candidate.Of("forest", $$"""{ "randomSplits": true, "featureFraction": 0.5, "trees": {{(IsSmall ? 200 : 80)}} }""");
        if (IsSmall)
        {
            yield return Candidate.Of("forest", """{ "minLeaf": 5 }""");
        }
    }

    private IEnumerable<Candidate> Linear()
    {
        var linear = IsRegression ? "linear" : "logistic";
        var canBend = Data.Features.Any(column => column.Spec.Kind == ColumnKind.Number);
        yield return Candidate.Of(linear, canBend ? """{ "l2": 3, "curves": true }""" : """{ "l2": 3 }""");
        if (!IsLarge)
        {
            yield return Candidate.Of(linear, """{ "l2": 0.3 }""");
            yield return Candidate.Of(linear, """{ "l2": 15 }""");
        }

        if (!IsRegression && (HasText || IsSmall))
        {
            yield return Candidate.Of("naive-bayes", HasText ? """{ "smoothing": 0.1 }""" : "{}");
        }

        if (!IsRegression && HasText && !IsLarge)
        {
            yield return Candidate.Of("svm", """{ "l2": 3 }""");
        }
    }
}
