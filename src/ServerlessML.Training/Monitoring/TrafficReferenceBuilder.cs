using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Monitoring;

/// <summary>Describes the traffic that a newly trained model should expect.</summary>
/// <param name="tested">The model that the held-out rows tested, which had not seen them.</param>
internal sealed class TrafficReferenceBuilder(Split split, Recipe recipe, Model tested, Model served)
{
    public const int MaxColumns = 200;

    private const int MaxRows = 10_000;
    private const int MaxScoredRows = 4_000;
    private const int ColumnQuantiles = 100;
    private const int ScoreQuantiles = 1_000;
    private const int MaxTimes = 200;

    private readonly Dataset _data = split.Data;

    /// <param name="unseenRows">The held-out rows, or without any the cross-validated ones.</param>
    /// <param name="predictions">For those rows, each by a model that had not seen it.</param>
    /// <param name="importances">The most important first.</param>
    public TrafficReference Build(int[] unseenRows, Predictions predictions, IReadOnlyList<Importance> importances)
    {
        // Messages will be most like the newest rows.
        var recent = Enumerable.Range(0, unseenRows.Length).ToArray();
        if (split.Times is { } times)
        {
            recent = [.. recent.OrderBy(index => times[unseenRows[index]]).TakeLast(MaxRows).Order()];
        }

        var recentRows = Array.ConvertAll(recent, index => unseenRows[index]);
        var rows = SampleRows(split.Times is null ? [.. Enumerable.Range(0, _data.Count)] : recentRows);
        var heldOut = split.Test.Length > 0 ? SampleRows(recentRows) : [];
        var watched = importances.Take(MaxColumns).Select(importance => importance.Column).ToHashSet();
        ColumnReference[] columns =
        [
            .. from input in Enumerable.Range(0, _data.Features.Count)
               where watched.Contains(_data.Features[input].Spec.Name)
               select Describe(input, rows, heldOut),
        ];

        var scored = Sample(recent, index => _data.WeightOf(unseenRows[index]), MaxScoredRows);
        var scoredRows = Array.ConvertAll(scored, index => unseenRows[index]);
        var scores = Array.ConvertAll(scored, index => TimelessScores.ScoreOf(predictions[index]));
        var servedScores = TimelessScores.Of(served, columns, scoredRows.Select(CellsOf));
        return new TrafficReference(columns, QuantilesOf(scoredRows, scores), QuantilesOf(scoredRows, servedScores))
        {
            RejectedShare = Metrics.Ratio(_data.Rows.Rejected, _data.Rows.Rejected + _data.Count),
            DropsIncomplete = recipe.Missing == MissingPolicy.Drop,
        };
    }

    /// <summary>An even sample of the list that has each item as often as it weighs.</summary>
    private static int[] Sample(int[] items, Func<int, double> weightOf, int maxSize)
    {
        var drawsPerWeight = Math.Min(items.Length, maxSize) / items.Sum(weightOf);
        var sample = new List<int>();
        var due = 0.0;
        foreach (var item in items)
        {
            due += drawsPerWeight * weightOf(item);
            while (sample.Count < Math.Round(due))
            {
                sample.Add(item);
            }
        }

        return [.. sample];
    }

    private int[] SampleRows(int[] rows) => Sample(rows, row => _data.WeightOf(row), MaxRows);

    private ulong[] GroupsOf(int[] rows) => Array.ConvertAll(rows, row => split.Groups[row]);

    private Cell[] CellsOf(int row) => [.. _data.Features.Select(column => column[row])];

    private Quantiles QuantilesOf(int[] rows, double[] scores) => Quantiles.Of(GroupsOf(rows), scores, ScoreQuantiles);

    private ColumnReference Describe(int input, int[] rows, int[] heldOut)
    {
        var column = _data.Features[input];
        var missing = UsualShare.Of(GroupsOf(rows), rows.Indicate(row => column[row].IsMissing));
        var reference = new ColumnReference(input, missing);
        var filled = Array.FindAll(rows, row => !column[row].IsMissing);
        var groups = GroupsOf(filled);
        var cells = Array.ConvertAll(filled, row => column[row]);
        return column switch
        {
            _ when filled is [] => reference,
            NumericColumn when IsTime(column) =>
                reference with { Times = [.. cells.SampleEvenly(MaxTimes).Select(cell => cell.Number)] },
            NumericColumn numbers => reference with
            {
                Quantiles = Quantiles.Of(groups, Array.ConvertAll(cells, cell => cell.Number), ColumnQuantiles),
                Range = NumberRange.Of(numbers.Values.Where(double.IsFinite)),
            },
            { Spec.Kind: ColumnKind.Text } => DescribeTexts(reference, groups, cells),
            _ => reference with
            {
                Categories = CategoryShares.Of(groups, cells),
                Unseen = ShareUnseen(input, filled, heldOut),
            },
        };
    }

    private bool IsTime(Column column) => column.Spec.Kind == ColumnKind.Datetime
        || (_data.Timeline is { } timeline && ColumnName.AreSame(timeline.Column, column.Spec.Name));

    /// <summary>
    /// Half of the groups give the vocabulary, so that the other half shows what new texts add to it.
    /// </summary>
    private static ColumnReference DescribeTexts(ColumnReference reference, ulong[] groups, Cell[] texts)
    {
        var rows = groups.Zip(texts, (group, text) => (Group: group, Text: text));
        var halves = rows.ToLookup(row => HashDraw.IsSampled(row.Group, DrawPurpose.Vocabulary, 0.5));
        var vocabulary = TextMeasures.VocabularyOf(halves[true].Select(row => row.Text));
        ulong[] otherGroups = [.. halves[false].Select(row => row.Group)];
        double[] unknown = [.. halves[false].Select(row => TextMeasures.UnknownShare(row.Text, vocabulary))];
        return reference with
        {
            Quantiles = Quantiles.Of(groups, Array.ConvertAll(texts, TextMeasures.Length), ColumnQuantiles),
            Vocabulary = vocabulary,
            Unseen = unknown is [] ? null : UsualShare.Of(otherGroups, unknown),
        };
    }

    /// <summary>
    /// The larger of two estimates: by the categories that only one case has, and by the held-out rows. The second also
    /// shows categories that come with time, but is too low where the split divided a group.
    /// </summary>
    private UsualShare ShareUnseen(int input, int[] filled, int[] heldOut)
    {
        var column = (CodedColumn)_data.Features[input];
        var isLone = LoneCategories.Find(column, split.Groups);
        var lone = UsualShare.Of(GroupsOf(filled), filled.Indicate(row => isLone[column.Codes[row]]));
        var tests = Array.FindAll(heldOut, row => !column[row].IsMissing);
        var unseen = tests.Indicate(row => tested.IsUnseen(input, column[row]));
        return tests is [] || unseen.Average() <= lone.Value ? lone : UsualShare.Of(GroupsOf(tests), unseen);
    }
}
