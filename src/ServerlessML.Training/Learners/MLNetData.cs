using Microsoft.ML;
using Microsoft.ML.Data;
using ServerlessML.Scoring.Encodings;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Training.Learners;

/// <summary>Streams a training set to ML.NET's trainers, a row at a time and without a second copy of it.</summary>
internal static class MLNetData
{
    public const string WeightColumn = nameof(Row.Weight);

    public static string LabelColumn(TrainingSet trainingSet) => trainingSet.Task switch
    {
        TaskKind.Binary => nameof(Row.IsPositive),
        TaskKind.Multiclass => nameof(Row.Class),
        _ => nameof(Row.Number),
    };

    public static IDataView Load(MLContext context, TrainingSet trainingSet, int[]? order = null)
    {
        var schema = SchemaDefinition.Create(typeof(Row));
        schema[nameof(Row.Features)].ColumnType =
            new VectorDataViewType(NumberDataViewType.Single, trainingSet.Features.Width);
        schema[nameof(Row.Class)].ColumnType = new KeyDataViewType(typeof(uint), trainingSet.Outputs);
        return context.Data.LoadFromEnumerable(Rows(trainingSet, order), schema);
    }

    private static IEnumerable<Row> Rows(TrainingSet trainingSet, int[]? order)
    {
        var width = trainingSet.Features.Width;
        var indices = new int[width];
        var values = new float[width];
        var row = new Row();
        for (var position = 0; position < trainingSet.Count; position++)
        {
            var index = order?[position] ?? position;
            var features = trainingSet.Features[index];
            if (features.Indices.IsEmpty)
            {
                // ML.NET's LightGBM trainer divides by the number of values in the first rows, so one zero is written.
                features = new FeatureRow([0], [0f]);
            }

            features.Indices.CopyTo(indices);
            features.Values.CopyTo(values);
            row.Features = new VBuffer<float>(width, features.Indices.Length, values, indices);
            row.Number = (float)trainingSet.Labels[index];
            row.IsPositive = row.Number > 0;
            row.Class = (uint)row.Number;
            row.Weight = trainingSet.Weights[index];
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
