using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Selection;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Promotion;

/// <summary>Compares two versions on rows that neither trained on, by a paired bootstrap.</summary>
internal static class SharedRows
{
    private const int MinRows = 20;

    /// <summary>Null where there are too few such rows, or the live version cannot read them.</summary>
    public static Difference? Compare(Split split, TrainedModel candidate, TrainedModel live, string metric)
    {
        var data = split.Data;
        var rows = split.AlsoHeldOutBy(live.Assessment.Split);
        if (rows.Length < MinRows
            || !Questions.HaveSameClasses(live.Model.Classes, data.Target.Classes)
            || ColumnsFor(live.Model, data) is not { } liveColumns)
        {
            return null;
        }

        var ofCandidate = RowPredictor.Predict(candidate.Model.Blend, data.Features, split, rows);
        var ofLive = RowPredictor.Predict(live.Model.Blend, liveColumns, split, rows);
        var weights = ofCandidate.EqualWeights();
        var candidateValue = Metrics.Measure(metric, ofCandidate, weights);
        var liveValue = Metrics.Measure(metric, ofLive, weights);

        var bootstrap = new Bootstrap(split.GroupsOf(rows));
        var candidatePart = ofCandidate.Take(bootstrap.Rows);
        var livePart = ofLive.Take(bootstrap.Rows);
        var differences = bootstrap.Draws()
            .Select(draw => Metrics.Measure(metric, candidatePart, draw) - Metrics.Measure(metric, livePart, draw));
        return bootstrap.IntervalAround(candidateValue - liveValue, differences) is { } interval
            ? new Difference(candidateValue, liveValue, interval)
            : null;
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
