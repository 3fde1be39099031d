using ServerlessML.Core.Datasets;
using ServerlessML.Core.Features.Text;
using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Features;

/// <summary>Turns a row of cells into features. Training, evaluation, files and messages all go through it.</summary>
internal sealed record Encoder(ColumnEncoding[] Encodings)
{
    internal int Width { get; } = Encodings.Sum(encoding => encoding.Width);

    public void Write(ReadOnlySpan<Cell> row, FeatureVector features)
    {
        features.Clear();
        foreach (var encoding in Encodings)
        {
            encoding.Write(row[encoding.Column], features);
            features.Offset += encoding.Width;
        }
    }

    /// <summary>Encodes rows that the encoder has not learned from.</summary>
    public FeatureMatrix Encode(TrainingRows rows) => Encode(rows, _ => this);

    /// <summary>Encodes the rows that the encoder learned from, so that none sees its own label.</summary>
    public FeatureMatrix EncodeOwn(TrainingRows rows)
    {
        var bySlice = Enumerable.Range(0, rows.All.Max(row => row.Slice) + 1)
            .Select(slice => new Encoder(Array.ConvertAll(Encodings, encoding => encoding.ForSlice(slice))))
            .ToArray();
        return Encode(rows, slice => bySlice[slice]);
    }

    public Term[] Terms(IReadOnlyList<Column> columns) =>
        [.. Encodings.SelectMany(encoding => encoding.Terms(columns[encoding.Column].Spec.Name))];

    /// <inheritdoc cref="ColumnEncoding.Push"/>
    public float Push(int column, Words words, Word word, ReadOnlySpan<float> weights)
    {
        var push = 0f;
        foreach (var encoding in Encodings)
        {
            push += encoding.Column == column ? encoding.Push(words, word, weights) : 0;
            weights = weights[encoding.Width..];
        }

        return push;
    }

    private FeatureMatrix Encode(TrainingRows rows, Func<int, Encoder> forSlice)
    {
        var matrix = new FeatureMatrix(Width, rows.Count);
        var features = new FeatureVector();
        var cells = new Cell[rows.Data.Features.Count];
        foreach (var row in rows.All)
        {
            rows.Data.Features.ReadRow(row.Row, cells);
            forSlice(row.Slice).Write(cells, features);
            matrix.Add(features.Row);
        }

        return matrix;
    }
}
