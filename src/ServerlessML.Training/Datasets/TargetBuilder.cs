using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Ingestion;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Datasets;

/// <summary>Turns the loaded target column into a task and values, and sets aside the rows without a label.</summary>
internal sealed class TargetBuilder(Recipe recipe, ColumnLoader column, RowLedger ledger, List<Notice> warnings)
{
    public const int MaxClasses = 100;

    private const int Missing = CodedColumn.MissingCode;

    /// <summary>From this many rows on, a label of two rows is a stray as well as a label of one.</summary>
    private const int ManyRows = 500;

    private const double MaxStrayShare = RejectionLimits.MaxUnreadableShare / 2;

    private readonly string _name = column.Plan.Spec.Name;
    private readonly string? _contains = recipe.Target?.Contains;

    private readonly string? _positive =
        recipe.Target?.Positive is { } positive ? CellReader.CanonicalCategory(Unicode.Trim(positive), default) : null;

    private readonly Rejection _unlabelled =
        new(RejectionKind.Unlabelled, column.Plan.Spec.Name, RowReasons.MissingLabel);

    public static ColumnLoader LoaderFor(ColumnPlan target, int capacity) => target.Spec.Kind == ColumnKind.Number
        ? new NumericLoader(target, capacity)
        : new CodedLoader(target, capacity, keepsMarkers: true);

    public void SetAsideUnlabelled()
    {
        if (column is CodedLoader labels)
        {
            SetAsideUnlabelled(labels.Loaded, labels.Spellings, LabelSpellings.KeysFor(labels.Spellings, _positive));
            return;
        }

        foreach (var row in Enumerable.Range(0, column.Count).Where(column.IsMissing))
        {
            ledger.Reject(row, _unlabelled);
        }
    }

    /// <summary>Has a value for every loaded row: NaN for those that the ledger does not keep.</summary>
    /// <param name="weights">For every loaded row; null when all count as one.</param>
    public Target Build(double[]? weights) => column is CodedLoader labels
        ? Classify(labels.Loaded, labels.Spellings, weights)
        : FromNumbers((NumericLoader)column, weights);

    private void SetAsideUnlabelled(
        ReadOnlySpan<int> codes, IReadOnlyList<string> spellings, Func<string, string?> keyOf)
    {
        var meansMissing = spellings.Select(spelling => keyOf(spelling) is null).ToArray();
        for (var row = 0; row < codes.Length; row++)
        {
            if (codes[row] == Missing || meansMissing[codes[row]])
            {
                ledger.Reject(row, _unlabelled);
            }
        }
    }

    private Target FromNumbers(NumericLoader numbers, double[]? weights)
    {
        var values = numbers.Values;
        var distinct = new OrderedDictionary<double, int>();
        var codes = new int[ledger.Count];
        for (var row = 0; row < codes.Length; row++)
        {
            if (!ledger.IsKept(row))
            {
                values[row] = double.NaN;
                codes[row] = Missing;
            }
            else if (distinct.Count <= MaxClasses)
            {
                // A value's code is its index in the dictionary.
                distinct.TryAdd(values[row], 0, out codes[row]);
            }
        }

        if (distinct.Count > 1 && TaskInference.IsRegression(recipe, column.Plan, [.. distinct.Keys], warnings))
        {
            return new Target(_name, TaskKind.Regression, [], values);
        }

        if (distinct.Count > MaxClasses)
        {
            throw TooManyClasses();
        }

        return Classify(codes, [.. distinct.Keys.Select(CellReader.FormatNumber)], weights);
    }

    private Target Classify(Span<int> codes, IReadOnlyList<string> spellings, double[]? weights)
    {
        var (labels, counts) = MergeSpellings(codes, spellings);
        if (_contains is null && RejectStrays(codes, labels, counts))
        {
            (labels, counts) = MergeSpellings(codes, labels);
        }

        if (labels.Length > MaxClasses && (_positive ?? _contains) is null)
        {
            throw TooManyClasses();
        }

        var labelWeights = new double[labels.Length];
        for (var row = 0; row < codes.Length; row++)
        {
            if (codes[row] != Missing)
            {
                labelWeights[codes[row]] += weights?[row] ?? 1;
            }
        }

        var encoder = new LabelEncoder(_name, labels, labelWeights, warnings);
        var (classes, classOfLabel) = encoder.Encode(_positive, _contains, recipe.Task);
        var values = new double[codes.Length];
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = codes[row] == Missing ? double.NaN : classOfLabel[codes[row]];
        }

        return new Target(_name, classes.Length == 2 ? TaskKind.Binary : TaskKind.Multiclass, classes, values);
    }

    /// <summary>Leaves one label for each class of the rows that are kept, and sets aside the rows with none.</summary>
    private (string[] Labels, int[] Counts) MergeSpellings(Span<int> codes, IReadOnlyList<string> spellings)
    {
        for (var row = 0; row < codes.Length; row++)
        {
            codes[row] = ledger.IsKept(row) ? codes[row] : Missing;
        }

        var labels = CategoryLevels.Merge(codes, spellings, LabelSpellings.KeysFor(spellings, _positive));
        var counts = new int[labels.Length];
        for (var row = 0; row < codes.Length; row++)
        {
            if (codes[row] == Missing)
            {
                ledger.Reject(row, _unlabelled);
            }
            else
            {
                counts[codes[row]]++;
            }
        }

        return (labels, counts);
    }

    /// <summary>
    /// A label of one or two rows beside full classes is a typo, which would change the task or pass as negative.
    /// </summary>
    private bool RejectStrays(Span<int> codes, string[] labels, int[] counts)
    {
        var rows = counts.Sum();
        var maxStrayCount = rows >= ManyRows ? 2 : 1;
        var strays = Enumerable.Range(0, labels.Length)
            .Where(label => counts[label] <= maxStrayCount)
            .Where(label => !labels[label].Equals(_positive, StringComparison.OrdinalIgnoreCase))
            .ToHashSet();
        var classes = labels.Length - strays.Count;
        var isOneVersusRest = classes > 2 && _positive is not null;
        var areTooMany = strays.Sum(label => counts[label]) > MaxStrayShare * rows;
        if (strays.Count == 0 || classes < 2 || isOneVersusRest || areTooMany)
        {
            return false;
        }

        for (var row = 0; row < codes.Length; row++)
        {
            if (strays.Contains(codes[row]))
            {
                var reason = RowReasons.RareLabel(labels[codes[row]]);
                ledger.Reject(row, new Rejection(RejectionKind.Unreadable, _name, reason));
            }
        }

        return true;
    }

    private InputException TooManyClasses()
    {
        var statistics = column.Plan.Statistics;
        var nonNumber = statistics.Numbers > 0 ? statistics.QuotedExample : null;
        return new InputException(LabelErrors.TooManyClasses(_name, MaxClasses, nonNumber));
    }
}
