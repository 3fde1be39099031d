using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Datasets;

/// <summary>Turns the loaded target column into a task and values, and sets aside the rows without a label.</summary>
internal sealed class TargetBuilder(Recipe recipe, ColumnLoader column, RowLedger ledger, List<Notice> warnings)
{
    public const int MostClasses = 100;

    private const int Missing = CodedColumn.MissingCode;

    private readonly string _name = column.Plan.Spec.Name;
    private readonly string? _contains = recipe.Target?.Contains;

    private readonly string? _positive =
        recipe.Target?.Positive is { } positive ? CellReader.CanonicalCategory(Unicode.Trim(positive), default) : null;

    private readonly Rejection _unlabelled = new(Exclusion.Unlabelled, column.Plan.Spec.Name, "the label is missing");

    public static ColumnLoader LoaderFor(ColumnPlan target, int capacity) => target.Spec.Kind == ColumnKind.Number
        ? new NumericLoader(target, capacity)
        : new CodedLoader(target, capacity, keepsMarkers: true);

    /// <summary>Has a value for every loaded row: NaN for those that the ledger does not keep.</summary>
    public Target Build() =>
        column is CodedLoader labels ? Classify(labels.Loaded, labels.Spellings) : FromNumbers((NumericLoader)column);

    private Target FromNumbers(NumericLoader numbers)
    {
        var values = numbers.Values;
        var distinct = new OrderedDictionary<double, int>();
        var codes = new int[ledger.Count];
        for (var row = 0; row < codes.Length; row++)
        {
            if (double.IsNaN(values[row]) || !ledger.IsKept(row))
            {
                ledger.Reject(row, _unlabelled);
                (values[row], codes[row]) = (double.NaN, Missing);
            }
            else if (distinct.Count <= MostClasses)
            {
                distinct.TryAdd(values[row], 0, out codes[row]);
            }
        }

        return distinct.Count > 1 && TaskInference.IsRegression(recipe, column.Plan, [.. distinct.Keys], warnings)
            ? new Target(_name, TaskKind.Regression, [], values)
            : distinct.Count <= MostClasses ? Classify(codes, [.. distinct.Keys.Select(CellReader.FormatNumber)])
            : throw TooManyClasses();
    }

    private Target Classify(Span<int> codes, IReadOnlyList<string> spellings)
    {
        var (labels, counts) = Tidy(codes, spellings);
        if (_contains is null && RejectStrays(codes, labels, counts))
        {
            (labels, counts) = Tidy(codes, labels);
        }

        if (labels.Length > MostClasses && (_positive ?? _contains) is null)
        {
            throw TooManyClasses();
        }

        var scheme = new ClassScheme(Wording.Quote(_name), labels, counts, warnings);
        var (classes, classOf) = scheme.Make(_positive, _contains, recipe.Task);
        var values = new double[codes.Length];
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = codes[row] == Missing ? double.NaN : classOf[codes[row]];
        }

        return new Target(_name, classes.Length == 2 ? TaskKind.Binary : TaskKind.Multiclass, classes, values);
    }

    /// <summary>Leaves one label for each class of the rows that are kept, and sets aside the rows with none.</summary>
    private (string[] Labels, int[] Counts) Tidy(Span<int> codes, IReadOnlyList<string> spellings)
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
    /// A label of one or two rows beside full classes is a slip, which would change the task or pass as negative.
    /// </summary>
    private bool RejectStrays(Span<int> codes, string[] labels, int[] counts)
    {
        var rows = counts.Sum();
        var strays = Enumerable.Range(0, labels.Length)
            .Where(label => counts[label] <= (rows >= 500 ? 2 : 1))
            .Where(label => !labels[label].Equals(_positive, StringComparison.OrdinalIgnoreCase))
            .ToHashSet();
        var classes = labels.Length - strays.Count;
        if (strays.Count == 0 || classes < 2 || (classes > 2 && _positive is not null)
            || strays.Sum(label => counts[label]) > RowLedger.MostUnreadable / 2 * rows)
        {
            return false;
        }

        for (var row = 0; row < codes.Length; row++)
        {
            if (strays.Contains(codes[row]))
            {
                var reason = $"the label {Wording.Quote(labels[codes[row]])} is too rare to be a class";
                ledger.Reject(row, new Rejection(Exclusion.Unreadable, _name, reason));
            }
        }

        return true;
    }

    private InputException TooManyClasses()
    {
        var advice = column.Plan.Evidence is { Numbers: > 0, Example: { } word }
            ? $"If it holds quantities, mend values such as {word}."
            : "Is it the right column?";
        return new(
            $"{Wording.Quote(_name)} has more than {MostClasses} different labels, too many to be classes. {advice}");
    }
}
