using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Selection;

/// <summary>The candidates and folds for a user who names none. Larger data gets fewer of both.</summary>
/// <param name="Work">Rows, times features in a row, times outputs: what the time of a fit grows with.</param>
internal readonly record struct Portfolio(Dataset Data, int Rows, double Work)
{
    private const int MostClassesBoosted = 15;

    private bool IsSmall => Rows <= 15_000 && Work <= 1e6;

    private bool IsLarge => Rows > 60_000 || Work > 6e6;

    private bool HasText => Data.Features.Any(column => column.Spec.Kind == ColumnKind.Text);

    private bool IsRegression => Data.Target.Task == TaskKind.Regression;

    private int Classes => Data.Target.Classes.Count;

    public int Folds => (Rows, Work) switch
    {
        ( > 250_000, _) or (_, > 12e6) => 1,
        ( > 15_000, _) or (_, > 6e6) => 3,
        ( <= 1_000, _) when IsSmall && Classes <= 3 => 10,
        _ => 5,
    };

    /// <summary>The slowest come first, so that the others fill the cores beside them.</summary>
    public IEnumerable<Candidate> Candidates =>
        Data.Features.All(column => column.Spec.Kind == ColumnKind.Text)
            ? Linear()
            : [.. Boosted(), .. Forests(), .. Linear()];

    // Boosting grows its trees once for each class, so many classes get less of it.
    private IEnumerable<Candidate> Boosted()
    {
        if (Classes > MostClassesBoosted)
        {
            yield break;
        }

        var rate = (IsLarge, Classes) switch
        {
            (true, > 4) => "0.2",
            (true, _) or (_, > 3) => "0.1",
            _ => IsSmall ? "0.04" : "0.08",
        };
        var depth = IsLarge ? 6 : 8;
        yield return Candidate.Of(
            "boosted-trees", $$"""{ "learningRate": {{rate}}, "maxDepth": {{depth}}, "leaves": 48 }""");
        if (!IsLarge && Classes <= 6)
        {
            yield return Candidate.Of("boosted-trees", $$"""{ "learningRate": {{rate}}, "maxDepth": 3 }""");
        }
    }

    private IEnumerable<Candidate> Forests()
    {
        // With two classes an escalation is scored again for each column, so those forests are kept quick to walk.
        var size = Classes == 2
            ? """ "trees": 100, "maxDepth": 10 """
            : IsSmall ? """ "trees": 150 """ : """ "trees": 80 """;
        if (Classes > MostClassesBoosted || !(IsLarge || HasText))
        {
            yield return Candidate.Of("forest", $$"""{ {{size}}, "randomSplits": true, "featureFraction": 0.5 }""");
        }

        if (IsSmall)
        {
            yield return Candidate.Of("forest", $$"""{ {{size}}, "minLeaf": 5 }""");
        }
    }

    private IEnumerable<Candidate> Linear()
    {
        var linear = IsRegression ? "linear" : "logistic";

        // Curves make eight features of each number, which is too many where numbers abound.
        var canBend =
            (long)Rows * Data.Features.Count(column => column.Spec.Kind == ColumnKind.Number) is > 0 and <= 2_500_000;
        yield return Candidate.Of(linear, canBend ? """{ "l2": 3, "curves": true }""" : """{ "l2": 3 }""");
        if (!IsLarge)
        {
            yield return Candidate.Of(linear, """{ "l2": 0.3 }""");
            yield return Candidate.Of(linear, """{ "l2": 15 }""");
        }

        // Counts of words say little until there are some hundred texts.
        if (!IsRegression && (HasText ? Rows >= 500 : IsSmall))
        {
            yield return Candidate.Of("naive-bayes", HasText ? """{ "smoothing": 0.1 }""" : "{}");
        }

        if (!IsRegression && HasText && !IsLarge)
        {
            yield return Candidate.Of("svm", """{ "l2": 3 }""");
        }
    }
}
