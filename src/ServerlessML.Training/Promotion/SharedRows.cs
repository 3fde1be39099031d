using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Notices;
using ServerlessML.Training.Selection;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Promotion;

/// <summary>Compares two versions on rows that neither trained on, by a paired bootstrap.</summary>
internal static class SharedRows
{
    private const int MinRows = 20;

    /// <summary>Null where there are too few such rows, or the live version cannot read them.</summary>
    public static Comparison? Compare(Split split, TrainedModel candidate, TrainedModel live)
    {
        if (!Questions.HaveSameClasses(live.Model.Classes, split.Data.Target.Classes)
            || ColumnsFor(live.Model, split.Data) is not { } liveColumns)
        {
            return null;
        }

        var cut = TimeToCompareFrom(split, candidate, live.Assessment.Split);
        var rows = cut is null ? split.AlsoHeldOutBy(live.Assessment.Split) : split.CutAt(cut.Value).Test;
        if (rows.Length < MinRows)
        {
            return null;
        }

        var model = cut is null ? candidate.Model : candidate.FitBefore!(cut.Value);
        var paired = new PairedTest(Test(model, split.Data.Features), Test(live.Model, liveColumns));
        var comparedOn = cut is null ? ComparedOn.HeldOutRows : ComparedOn.NewerRows;
        return Comparison.Of(comparedOn, model.Task, paired.DifferenceIn);

        Contestant Test(Model tested, IReadOnlyList<Column> columns)
        {
            var predictions = RowPredictor.Predict(tested.Blend, columns, split, rows);
            return new Contestant(TestRows.Of(predictions, split, rows), tested.Threshold);
        }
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

            columns.Add(data.Features[index]);
        }

        return columns;
    }
}
