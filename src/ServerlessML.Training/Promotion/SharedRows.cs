using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Selection;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Promotion;

/// <summary>Compares two versions on rows that neither trained on.</summary>
internal sealed class SharedRows
{
    private const int MinRows = 20;
    private const int MinCases = 40;

    private readonly Split _split;
    private readonly int[] _rows;
    private readonly ComparedOn _kind;
    private readonly Model _candidate;
    private readonly Model _live;
    private readonly List<Column> _liveColumns;

    private SharedRows(Split split, int[] rows, ComparedOn kind, Model candidate, Model live, List<Column> liveColumns)
    {
        _split = split;
        _rows = rows;
        _kind = kind;
        _candidate = candidate;
        _live = live;
        _liveColumns = liveColumns;
    }

    /// <summary>Null where there are too few such rows, or the live version cannot read them.</summary>
    public static SharedRows? Find(Split split, TrainedModel candidate, TrainedModel live)
    {
        if (!Questions.HaveSameClasses(live.Model.Classes, split.Data.Target.Classes)
            || ColumnsFor(live.Model, split.Data) is not { } liveColumns)
        {
            return null;
        }

        var cut = TimeToCompareFrom(split, candidate, live.Assessment.Split);
        var unseen = cut is null ? split.AlsoHeldOutBy(live.Assessment.Split) : split.CutAt(cut.Value).Test;
        var rows = Array.FindAll(unseen, split.Data.IsRepresentative);
        if (rows.Length < MinRows)
        {
            return null;
        }

        var kind = cut is null ? ComparedOn.HeldOutRows : ComparedOn.NewerRows;
        var compared = cut is null ? candidate.Model : candidate.FitBefore!(cut.Value);
        return new SharedRows(split, rows, kind, compared, live.Model, liveColumns);
    }

    public Comparison? CompareOnAll() => Compare(_rows, _kind);

    /// <summary>Null where too few of the rows are labelled cases.</summary>
    public Comparison? CompareOnCases()
    {
        var cases = Array.FindAll(_rows, _split.Data.IsCase);
        return cases.Length >= MinCases ? Compare(cases, ComparedOn.Cases) : null;
    }

    /// <summary>
    /// Where the rows begin that are newer than both models. If the live one has seen into the held-out rows, the new
    /// one would be judged without the rows that it was trained for, so it learns from half of them first.
    /// </summary>
    private static double? TimeToCompareFrom(Split split, TrainedModel candidate, SplitRule live)
    {
        if (split.Rule.Time?.TestFrom is not { } testFrom
            || candidate.FitBefore is null
            || live.Time is not { Newest: var liveNewest }
            || live.Signature != split.Rule.Signature)
        {
            return null;
        }

        if (liveNewest < testFrom)
        {
            return testFrom;
        }

        var newer = split.Times!.Where(time => time > liveNewest).Order().ToList();
        return newer.Count > 0 ? newer[newer.Count / 2] : null;
    }

    /// <summary>The data set's columns in the order that a model reads them; null if it lacks one.</summary>
    private static List<Column>? ColumnsFor(Model model, Dataset data)
    {
        var matcher = new ColumnMatcher([.. data.Features.Select(column => column.Spec)]);
        var columns = new List<Column>();
        foreach (var input in model.Features)
        {
            if (!matcher.TryMatch(input.Name, out var index, out _) || data.Features[index].Spec.Kind != input.Kind)
            {
                return null;
            }

            columns.Add(AsReadBy(input, data.Features[index]));
        }

        return columns;
    }

    /// <summary>
    /// The column as another version reads it. Versions may differ in the unit of a duration, in their spelling of yes
    /// and no, and in which codes they take for the same category.
    /// </summary>
    private static Column AsReadBy(ColumnSpec input, Column column)
    {
        if (column is NumericColumn { Spec.Rules: { IsDuration: true } rules } numbers
            && input.Rules is { IsDuration: true } own)
        {
            var factor = (rules.SecondsPerUnit ?? 1) / (own.SecondsPerUnit ?? 1);
            return new NumericColumn(input, Array.ConvertAll(numbers.Values, value => value * factor));
        }

        if (column is not CodedColumn coded || input.Kind != ColumnKind.Category)
        {
            return column;
        }

        var spec = input with { Format = default };
        var levels = Array.ConvertAll(
            coded.Levels, level => CellReader.TryRead(level, spec, out var cell) ? cell.Text : null);
        bool IsMissing(int code) => code == CodedColumn.MissingCode || levels[code] is null;

        var codes = Array.ConvertAll(coded.Codes, code => IsMissing(code) ? CodedColumn.MissingCode : code);
        return new CodedColumn(input, codes, Array.ConvertAll(levels, level => level ?? ""));
    }

    private Comparison? Compare(int[] rows, ComparedOn kind)
    {
        ModelOnRows Test(Model model, IReadOnlyList<Column> columns)
        {
            var predictions = RowPredictor.Predict(model.Blend, columns, _split, rows);
            return new ModelOnRows(TestRows.Of(predictions, _split, rows), model.Threshold);
        }

        var paired = new PairedTest(Test(_candidate, _split.Data.Features), Test(_live, _liveColumns));
        return Comparison.Of(kind, _candidate.Task, paired.DifferenceIn);
    }
}
