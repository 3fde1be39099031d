using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Learners;

namespace ServerlessML.Training.Selection;

/// <summary>The candidates and folds for a user who names none. Larger data gets fewer of both.</summary>
/// <param name="work">Rows, times features in a row, times outputs: what the time of a fit grows with.</param>
internal sealed class Portfolio(Dataset data, int rows, double work)
{
    private const int TinyRows = 1_000;
    private const int SmallRows = 15_000;
    private const int LargeRows = 60_000;
    private const int HugeRows = 250_000;
    private const double SmallWork = 1e6;
    private const double LargeWork = 6e6;
    private const double HugeWork = 12e6;

    // Rows times columns. Beyond it, trees take most of a small table's time.
    private const long MaxCellsOfNarrow = 120_000;

    private const int ManyColumns = 50;

    // Boosting grows its trees once for each class, so many classes get less of it.
    private const int FewClasses = 3;
    private const int SeveralClasses = 4;
    private const int MaxClassesBoostedTwice = 6;
    private const int MaxClassesBoosted = 15;

    // Curves make eight features of each number, which is too many where numbers abound.
    private const long MaxNumbersForCurves = 2_500_000;

    // Counts of words say little until there are some hundred texts.
    private const int MinTextsForNaiveBayes = 500;

    // Boosting's learning rates. A lower one is a little more accurate, and needs more trees.
    private const double LowRate = 0.04;
    private const double ModerateRate = 0.08;
    private const double HighRate = 0.1;
    private const double HighestRate = 0.2;

    // The L2 penalties of the linear learners.
    private const double WeakPenalty = 0.3;
    private const double ModeratePenalty = 3;
    private const double StrongPenalty = 15;

    public int Folds => (rows, work) switch
    {
        _ when rows > HugeRows || work > HugeWork => 1,
        _ when rows > SmallRows || work > LargeWork => 3,
        _ when rows <= TinyRows && IsSmall && Classes <= FewClasses => 10,
        _ => 5,
    };

    /// <summary>The slowest come first, so that the others fill the cores beside them.</summary>
    public IEnumerable<Candidate> Candidates => CountColumns(ColumnKind.Text) == data.Features.Count
        ? Linear()
        : [.. Boosted(), .. Forests(), .. Linear()];

    /// <summary>Linear models get the most out of an embedding. A blend can join them with trees.</summary>
    public IEnumerable<Candidate> WithEmbeddings()
    {
        // Many classes share the rows, and each needs larger weights.
        var linear = LinearLearner.With("l2", Classes > FewClasses ? WeakPenalty : ModeratePenalty);
        if (!IsLarge)
        {
            yield return linear with { Texts = TextView.WordsAndEmbedding };
        }

        yield return linear with { Texts = TextView.Embedding };
    }

    private Candidate LinearLearner => Candidate.Of(IsRegression ? "linear" : "logistic");

    private bool IsSmall => rows <= SmallRows && work <= SmallWork;

    private bool IsNarrow => (long)rows * data.Features.Count <= MaxCellsOfNarrow;

    private bool IsLarge => rows > LargeRows || work > LargeWork;

    private bool HasText => CountColumns(ColumnKind.Text) > 0;

    private bool IsRegression => data.Target.Task == TaskKind.Regression;

    private int Classes => data.Target.Classes.Count;

    private int CountColumns(ColumnKind kind) => data.Features.Count(column => column.Spec.Kind == kind);

    private IEnumerable<Candidate> Boosted()
    {
        if (Classes > MaxClassesBoosted)
        {
            yield break;
        }

        var rate = (IsLarge, Classes) switch
        {
            (true, > SeveralClasses) => HighestRate,
            (true, _) or (_, > FewClasses) => HighRate,
            _ => IsSmall ? LowRate : ModerateRate,
        };
        var boosted = Candidate.Of("boosted-trees");
        yield return boosted
            .With("learningRate", IsNarrow ? rate : Math.Max(rate, ModerateRate))
            .With("maxDepth", IsLarge ? 6 : 8)
            .With("leaves", 48);
        if (!IsLarge && Classes <= MaxClassesBoostedTwice)
        {
            yield return boosted.With("learningRate", rate).With("maxDepth", 3);
        }
    }

    private IEnumerable<Candidate> Forests()
    {
        var forest = (Classes, IsSmall) switch
        {
            // With two classes an escalation is scored again for each column, so those forests are kept quick to walk.
            (2, _) => Candidate.Of("forest").With("trees", 100).With("maxDepth", 10),
            (_, true) => Candidate.Of("forest").With("trees", IsNarrow ? 150 : 50),
            _ => Candidate.Of("forest").With("trees", 80),
        };
        if (Classes > MaxClassesBoosted || !(IsLarge || HasText))
        {
            var featureFraction = data.Features.Count > ManyColumns ? 0.25 : 0.5;
            yield return forest.With("randomSplits", true).With("featureFraction", featureFraction);
        }

        if (IsSmall)
        {
            yield return forest.With("minLeaf", 5);
        }
    }

    private IEnumerable<Candidate> Linear()
    {
        var numbers = (long)rows * CountColumns(ColumnKind.Number);
        var moderate = LinearLearner.With("l2", ModeratePenalty);
        yield return numbers is > 0 and <= MaxNumbersForCurves ? moderate.With("curves", true) : moderate;
        if (!IsLarge)
        {
            yield return LinearLearner.With("l2", WeakPenalty);
            yield return LinearLearner.With("l2", StrongPenalty);
        }

        if (!IsRegression && (HasText ? rows >= MinTextsForNaiveBayes : IsSmall))
        {
            var naiveBayes = Candidate.Of("naive-bayes");
            yield return HasText ? naiveBayes.With("smoothing", 0.1) : naiveBayes;
        }

        if (!IsRegression && HasText && !IsLarge)
        {
            yield return Candidate.Of("svm").With("l2", ModeratePenalty);
        }
    }
}
