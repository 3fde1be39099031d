using ServerlessML.Core.Recipes;
using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Datasets;

/// <summary>Turns the loaded target column into a task, classes and values, and sets aside rows without a label.</summary>
internal sealed class TargetBuilder(Recipe recipe, ColumnLoader column, RowLedger ledger, List<string> warnings)
{
    public const int MostClasses = 100;

    private readonly string _name = Wording.Quote(column.Plan.Spec.Name);

    private readonly string? _positive =
        recipe.Target?.Positive is { } positive ? CellReader.Code(Unicode.Trim(positive), default) : null;

    public static bool ReadsNumbers(Recipe recipe, ValueEvidence evidence) => recipe.Task switch
    {
        TaskKind.Regression => true,
        TaskKind.Multiclass => false,

        // Words beside 0 and 1 are likely to be yes and no.
        _ => recipe.Target?.Contains is null && KindInference.IsNumeric(evidence)
            && !(evidence is { Smallest: >= 0, Largest: <= 1 } && evidence.Wholes == evidence.Numbers),
    };

    /// <summary>Has a value for every loaded row: NaN for those that the ledger does not keep.</summary>
    public Target Build()
    {
        if (column is CodedLoader labels)
        {
            return Classify(labels.Values, labels.Spellings);
        }

        var values = ((NumericLoader)column).Values;
        var distinct = new OrderedDictionary<double, int>();
        var codes = new int[ledger.Count];
        for (var row = 0; row < codes.Length; row++)
        {
            values[row] = ledger.IsKept(row) ? values[row] : double.NaN;
            codes[row] = CodedColumn.MissingCode;
            if (!double.IsNaN(values[row]) && distinct.Count <= MostClasses)
            {
                distinct.TryAdd(values[row], 0, out codes[row]);
            }
        }

        if (distinct.Count > 1 && IsRegression([.. distinct.Keys]))
        {
            SetAsideUnlabelled(row => double.IsNaN(values[row]));
            return new Target(column.Plan.Spec.Name, TaskKind.Regression, [], values);
        }

        return distinct.Count <= MostClasses
            ? Classify(codes, [.. distinct.Keys.Select(CellReader.Spell)])
            : throw TooManyClasses();
    }

    private bool IsRegression(double[] distinct)
    {
        if (recipe.Task is not null || _positive is not null || distinct.Length == 2)
        {
            return recipe.Task == TaskKind.Regression;
        }

        var name = column.Plan.Spec.Name;
        if (distinct.Length > MostClasses || !distinct.All(double.IsInteger))
        {
            return true;
        }

        var (least, most) = (distinct.Min(), distinct.Max());
        var areCodes = KindInference.IsZeroPadded(column.Plan.Evidence)
            || (NameHints.IsClass(name) && distinct.Length * 5 <= ledger.Count)
            || (!NameHints.IsQuantity(name) && distinct.Length * 3 <= ledger.Count
                && (distinct.Length <= 4 || (least is 0 or 1 && most <= 10)));
        if (areCodes || distinct.Length <= 20)
        {
            var (chosen, other) = areCodes ? ("classes", "regression") : ("quantities, for regression", "multiclass");
            warnings.Add(
                $"The {distinct.Length} whole numbers in {_name} were taken as {chosen}. "
                + $"If they are not, set \"task\": \"{other}\" in a recipe.");
        }

        return !areCodes;
    }

    private Target Classify(int[] codes, IReadOnlyList<string> spellings)
    {
        var contains = recipe.Target?.Contains;
        var keyOf = Labels.KeysFor(spellings, _positive);
        var labels = Tidy(codes, spellings, keyOf);
        if (contains is null && _positive is null && recipe.Task != TaskKind.Multiclass && RejectStrays(codes, labels))
        {
            labels = Tidy(codes, labels, Labels.KeysFor(labels, null));
        }

        var (classes, classOf) = labels switch
        {
            [] => throw new InputException($"No row has a usable label in {_name}, so there is nothing to learn."),
            _ when contains is not null => ByPhrase(labels, contains),
            [var only] => throw new InputException(
                $"Every row has {Wording.Quote(only)} in {_name}. With only one class or value there is nothing to learn."),
            _ when _positive is not null => ByPositive(labels, _positive),
            [_, _] => ByNature(labels, codes),
            _ => Many(labels),
        };
        var values = new double[ledger.Count];
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = codes[row] == CodedColumn.MissingCode ? double.NaN : classOf[codes[row]];
        }

        var task = classes.Length == 2 ? TaskKind.Binary : TaskKind.Multiclass;
        return new Target(column.Plan.Spec.Name, task, classes, values);
    }

    private string[] Tidy(int[] codes, IReadOnlyList<string> spellings, Func<string, string?> keyOf)
    {
        for (var row = 0; row < ledger.Count; row++)
        {
            codes[row] = ledger.IsKept(row) ? codes[row] : CodedColumn.MissingCode;
        }

        var labels = Levels.Merge(codes.AsSpan(0, ledger.Count), spellings, keyOf);
        SetAsideUnlabelled(row => codes[row] == CodedColumn.MissingCode);
        return labels;
    }

    /// <summary>A label that a single row has among well-filled classes is a slip of the hand, and would change the task.</summary>
    private bool RejectStrays(int[] codes, string[] labels)
    {
        var counts = Count(codes, labels.Length);
        var most = counts.Sum() >= 500 ? 2 : 1;
        var strays = counts.Where(count => count <= most).Sum();
        if (strays == 0 || counts.Count(count => count > most) < 2 || strays > 0.05 * counts.Sum())
        {
            return false;
        }

        for (var row = 0; row < ledger.Count; row++)
        {
            if (codes[row] != CodedColumn.MissingCode && counts[codes[row]] <= most)
            {
                var reason = $"the label {Wording.Quote(labels[codes[row]])} is too rare to be a class";
                ledger.Reject(row, new Rejection(Exclusion.Unreadable, column.Plan.Spec.Name, reason));
            }
        }

        return true;
    }

    private (string[] Classes, int[] ClassOf) ByPhrase(string[] labels, string phrase)
    {
        var classOf = Array.ConvertAll(labels, label => label.Contains(phrase, StringComparison.OrdinalIgnoreCase) ? 1 : 0);
        return classOf.Distinct().Count() == 2 ? (["false", "true"], classOf) : throw new InputException(
            $"{(classOf[0] == 1 ? "Every" : "No")} value of {_name} contains {Wording.Quote(phrase)}, so there is only "
            + $"one class. The values are {Wording.Quote(labels)}.");
    }

    private (string[] Classes, int[] ClassOf) ByPositive(string[] labels, string positive)
    {
        var index = Array.FindIndex(labels, label => label.Equals(positive, StringComparison.OrdinalIgnoreCase));
        if (index < 0 && labels.All(label => Labels.Truth(label) is not null))
        {
            index = Array.FindIndex(labels, label => Labels.Truth(label) == Labels.Truth(positive));
        }

        if (index < 0)
        {
            throw new InputException(
                $"The positive class {Wording.Quote(positive)} is not among the values of {_name}: "
                + $"{Wording.Quote(labels)}.{Spelling.Suggest(positive, labels.Take(MostClasses))}");
        }

        if (labels.Length > 2)
        {
            var others = Wording.Quote(labels.Where((_, place) => place != index));
            warnings.Add($"In {_name}, every label but {Wording.Quote(labels[index])} counts as negative: {others}.");
        }

        return Pair(labels, index);
    }

    private (string[] Classes, int[] ClassOf) ByNature(string[] labels, int[] codes)
    {
        if (Labels.IsPositive(labels[0], labels[1]) is { } isFirst)
        {
            return Pair(labels, isFirst ? 0 : 1);
        }

        var counts = Count(codes, 2);
        var order = counts[0] == counts[1] ? string.Compare(labels[1], labels[0], StringComparison.OrdinalIgnoreCase) : counts[0] - counts[1];
        var rarer = order < 0 ? 0 : 1;
        warnings.Add(
            $"{Wording.Quote(labels[rarer])} was taken as the positive class of {_name}, being no commoner than "
            + $"{Wording.Quote(labels[1 - rarer])}. To choose, use --positive or \"positive\" in a recipe.");
        return Pair(labels, rarer);
    }

    private static (string[] Classes, int[] ClassOf) Pair(string[] labels, int positive) => (
        [labels.Length == 2 ? labels[1 - positive] : $"not {labels[positive]}", labels[positive]],
        [.. labels.Select((_, place) => place == positive ? 1 : 0)]);

    private (string[] Classes, int[] ClassOf) Many(string[] labels)
    {
        if (recipe.Task == TaskKind.Binary)
        {
            throw new InputException(
                $"The task is binary, but {_name} has {Wording.Count(labels.Length, "label")}: {Wording.Quote(labels)}. "
                + "Name the positive one with --positive or \"positive\".");
        }

        string[] classes = labels.Length > MostClasses ? throw TooManyClasses() :
        [
            .. labels
                .OrderBy(label => NumberText.Read(label, false, out var number) == Reading.None ? double.MaxValue : number)
                .ThenBy(label => label, StringComparer.OrdinalIgnoreCase),
        ];
        return (classes, Array.ConvertAll(labels, label => Array.IndexOf(classes, label)));
    }

    private InputException TooManyClasses() => new(
        $"{_name} has more than {MostClasses} different labels, too many to be classes. Is it the right column?"
        + (column.Plan.Evidence is { Numbers: > 0, Example: { } word } ? $" If it holds quantities, mend values such as {word}." : ""));

    private int[] Count(int[] codes, int labels)
    {
        var counts = new int[labels];
        foreach (var code in codes.Take(ledger.Count).Where(code => code != CodedColumn.MissingCode))
        {
            counts[code]++;
        }

        return counts;
    }

    private void SetAsideUnlabelled(Func<int, bool> isUnlabelled)
    {
        var rejection = new Rejection(Exclusion.Unlabelled, column.Plan.Spec.Name, "the label is missing");
        foreach (var row in Enumerable.Range(0, ledger.Count).Where(isUnlabelled))
        {
            ledger.Reject(row, rejection);
        }
    }
}
