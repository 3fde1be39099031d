using Microsoft.ML;
using Microsoft.ML.Data;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Learners;

/// <summary>Shows examples to ML.NET's trainers, a row at a time and without a second copy of them.</summary>
internal static class MLNetData
{
    public const string WeightColumn = nameof(Row.Weight);

    public static string LabelColumn(TrainingSet examples) => examples.Task switch
    {
        TaskKind.Binary => nameof(Row.IsPositive),
        TaskKind.Multiclass => nameof(Row.Class),
        _ => nameof(Row.Number),
    };

    public static IDataView Load(MLContext context, TrainingSet examples, int[]? order = null)
    {
        var schema = SchemaDefinition.Create(typeof(Row));
        schema[nameof(Row.Features)].ColumnType =
            new VectorDataViewType(NumberDataViewType.Single, examples.Features.Width);
        schema[nameof(Row.Class)].ColumnType = new KeyDataViewType(typeof(uint), examples.Outputs);
        return context.Data.LoadFromEnumerable(Rows(examples, order), schema);
    }

    private static IEnumerable<Row> Rows(TrainingSet examples, int[]? order)
    {
        var width = examples.Features.Width;
        var (indices, values) = (new int[width], new float[width]);
        var row = new Row();
        for (var step = 0; step < examples.Count; step++)
        {
            var place = order?[step] ?? step;
            var features = examples.Features[place];
            features.Indices.CopyTo(indices);
            features.Values.CopyTo(values);
            row.Features = new VBuffer<float>(width, features.Indices.Length, values, indices);
            row.Number = (float)examples.Labels[place];
            row.IsPositive = row.Number > 0;
            row.Class = (uint)row.Number;
            row.Weight = examples.Weights[place];
            yield return row;
        }
    }

    private sealed class Row
    {
        public VBuffer<float> Features { get; set; }

        public bool IsPositive { get; set; }

        public uint Class { get; set; }

        public float Number { get; set; }

        public float Weight { get; set; }
    }
}
