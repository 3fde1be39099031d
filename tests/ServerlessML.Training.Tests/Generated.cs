using System.Text;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Selection;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Tests;

/// <summary>Generated data sets with a known signal, and a short way from one to a model.</summary>
internal static class Generated
{
    private static readonly string[] Fillers =
        "the a parcel order today when please about my bill account is".Split(' ');

    /// <summary>Rows whose target rises with <c>size</c>, with the colour red and with the word "outage".</summary>
    public static Dataset Mixed(TaskKind task, int rows = 600, int seed = 1)
    {
        var random = new Random(seed);
        var sizes = Draw(rows, () => Normal(random));
        var colours = Draw(rows, () => random.GetItems(["red", "green", "blue"], 1)[0]);
        var notes = Draw(rows, () =>
            string.Join(' ', random.GetItems(Fillers, random.Next(4, 12))) + (random.Next(4) == 0 ? " Outage!" : ""));
        var signal = Enumerable.Range(0, rows).Select(row =>
            (2 * sizes[row]) + (colours[row] == "red" ? 2 : 0) + (notes[row].Contains("Outage") ? 3 : 0) - 1.5
                + Normal(random));
        Column[] columns =
        [
            Numbers("size", sizes.Select((size, row) => row % 25 == 0 ? double.NaN : (100 * size) + 5000)),
            Words("colour", colours),
            Words("shop", Draw(rows, () => $"shop {random.Next(70)}")),
            Words("note", notes, ColumnKind.Text),
            Numbers("opened", Draw(rows, () => 1.7e9 + random.Next(30_000_000)), ColumnKind.Datetime),
        ];
        return new Dataset(columns, task switch
        {
            TaskKind.Binary => Binary(signal.Select(value => value > 0)),
            TaskKind.Multiclass => new(
                "label",
                task,
                ["low", "middle", "high"],
                [.. signal.Select(value => value < -1.5 ? 0.0 : value < 1.5 ? 1 : 2)]),
            _ => Amounts(signal.Select(value => 1e6 + (1000 * value))),
        });
    }

    /// <summary>One number, which says as much about the class as <paramref name="strength"/> lets it.</summary>
    public static Dataset Simple(int rows, int seed, double strength = 1.5, double positives = 0.4)
    {
        var random = new Random(seed);
        var labels = Draw(rows, () => random.NextDouble() < positives);
        return new Dataset(
            [Numbers("x", labels.Select(label => (label ? strength : 0) + Normal(random)))], Binary(labels));
    }

    /// <summary>Gives each row its number as its time.</summary>
    public static Dataset InOrder(Dataset data) =>
        data with { Timeline = new("when", IsDate: false, [.. data.Target.Values.Select((_, row) => (double)row)]) };

    public static T[] Draw<T>(int count, Func<T> one) => [.. Enumerable.Range(0, count).Select(_ => one())];

    public static double Normal(Random random) => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);

    public static NumericColumn Numbers(string name, IEnumerable<double> values, ColumnKind kind = ColumnKind.Number) =>
        new(new ColumnSpec(name, kind), [.. values]);

    public static CodedColumn Words(string name, IReadOnlyList<string?> values, ColumnKind kind = ColumnKind.Category)
    {
        var levels = values.OfType<string>().Distinct().ToList();
        return new(new ColumnSpec(name, kind), [.. values.Select(value => levels.IndexOf(value!))], [.. levels]);
    }

    public static Target Binary(IEnumerable<bool> labels) =>
        new("label", TaskKind.Binary, ["no", "yes"], [.. labels.Select(label => label ? 1.0 : 0)]);

    public static Target Amounts(IEnumerable<double> values) => new("label", TaskKind.Regression, [], [.. values]);

    /// <param name="keys">The recipe's keys but its target, as JSON without the braces.</param>
    public static Recipe RecipeOf(string keys) =>
        RecipeReader.Parse(Encoding.UTF8.GetBytes($$"""{ "target": "label", {{keys}} }"""), "recipe");

    public static Split SplitOf(Dataset data, Recipe recipe) => Splitters.For(data, recipe).HoldOut(data);

    public static TrainedModel Train(Dataset data, string keys = Logistic) =>
        Train(new Experiment(data, RecipeOf(keys)));

    public static TrainedModel Train(Experiment experiment)
    {
        var stored = experiment.Candidates.Select((_, index) => experiment.CrossValidate(index, default).ToBytes());
        return experiment.BuildFinalModel([.. stored.Select(bytes => Trial.FromBytes(bytes))], default);
    }

    public static IEnumerable<Cell[]> RowsOf(Dataset data) =>
        Enumerable.Range(0, data.Count).Select(row => data.Features.Select(column => column[row]).ToArray());

    public static double FigureOf(this TrainedModel outcome, string name) =>
        outcome.Assessment.Performance.Find(name)!.Value;

    public const string ByTime = """, "time": "when" """;

    public const string Logistic = """ "learners": ["logistic"] """;
}
