using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Features;
using ServerlessML.Training.Learners;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Splitting;
using static ServerlessML.Training.Tests.Generated;

namespace ServerlessML.Training.Tests.Features;

/// <summary>For every encoding, a weight of k is k copies of the row.</summary>
public class EncoderWeightTests
{
    private const int Blocks = 5;

    public static TheoryData<string, string> ViewsAndTasks =>
    [
        .. from view in Enum.GetNames<FeatureView>()
           from task in Enum.GetNames<TaskKind>()
           select (view, task),
    ];

    [Theory]
    [MemberData(nameof(ViewsAndTasks))]
    public void Weights_give_the_features_that_copies_do(string viewName, string taskName)
    {
        var view = Enum.Parse<FeatureView>(viewName);
        var task = Enum.Parse<TaskKind>(taskName);
        var random = new Random(1);
        var data = Mixed(task, rows: 300);
        var everyRow = Enumerable.Range(0, data.Count).ToArray();
        int[] tiedRows = random.GetItems(everyRow[..20], 200);
        int[] rareClass = [.. everyRow.Where(row => data.Target.Values[row] != 1 || row < 8)];
        (int[] Rows, int MaxWeight)[] shapes = [(everyRow, 5), (tiedRows, 5), (rareClass, 5), (everyRow[..4], 300)];

        foreach (var (rows, maxWeight) in shapes)
        {
            var weighted = rows.Select((row, index) => new TrainingRow(row, random.Next(1, maxWeight), index % Blocks));
            AssertSameFeatures(view, new TrainingRows(data, [.. weighted]), isByTime: false, tolerance: 1e-5);
        }

        var inOrder = everyRow.Select(row => new TrainingRow(row, random.Next(1, 5), row * Blocks / data.Count));
        AssertSameFeatures(view, new TrainingRows(data, [.. inOrder]), isByTime: true, tolerance: 1e-5);
    }

    [Theory]
    [InlineData("Curved")]
    [InlineData("Compact")]
    public void So_many_copies_that_they_are_sampled_give_nearly_the_same_features(string view)
    {
        var random = new Random(1);
        var data = Mixed(TaskKind.Binary, rows: 40);
        var weighted = Enumerable.Range(0, data.Count)
            .Select(row => new TrainingRow(row, random.Next(1_000, 5_000), row % Blocks));

        AssertSameFeatures(
            Enum.Parse<FeatureView>(view), new TrainingRows(data, [.. weighted]), isByTime: false, tolerance: 0.01);
    }

    private static void AssertSameFeatures(FeatureView view, TrainingRows weighted, bool isByTime, double tolerance)
    {
        var copies = weighted.With(
            [.. weighted.All.SelectMany(row => Enumerable.Repeat(row with { Weight = 1 }, (int)row.Weight))]);
        FittedEncoder Fit(TrainingRows rows) =>
            new EncoderFitter(new Recipe(), rows, rows.Count) { IsByTime = isByTime }.Fit(view, rows);
        IEnumerable<string?> Names(FittedEncoder encoder) =>
            encoder.DescribeFeatures(weighted.Data.Features).Select(feature => feature.Name);

        var expected = Fit(copies);
        var actual = Fit(weighted);

        Assert.Equal(Names(expected), Names(actual));
        AssertClose(expected.Encode(weighted), actual.Encode(weighted), tolerance);
        AssertClose(expected.EncodeCrossFitted(weighted), actual.EncodeCrossFitted(weighted), tolerance);
    }

    private static void AssertClose(FeatureMatrix expected, FeatureMatrix actual, double tolerance) =>
        Assert.InRange(Dense(expected).Zip(Dense(actual), (one, other) => Math.Abs(one - other)).Max(), 0, tolerance);

    private static float[] Dense(FeatureMatrix matrix)
    {
        var values = new float[matrix.Count * matrix.Width];
        for (var row = 0; row < matrix.Count; row++)
        {
            matrix[row].ScatterTo(values.AsSpan(row * matrix.Width, matrix.Width));
        }

        return values;
    }
}
