using ServerlessML.Scoring.Encodings;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Learners;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Features;

/// <summary>The encoder that a model will store, and the encoding of a data set's rows with it.</summary>
internal sealed class FittedEncoder
{
    private readonly IReadOnlyList<(int Column, FittedEncoding Fitted)> _encodings;

    public FittedEncoder(IReadOnlyList<(int Column, FittedEncoding Fitted)> encodings)
    {
        _encodings = encodings;
        Encoder = Assemble(fitted => fitted.Encoding);
    }

    public RowEncoder Encoder { get; }

    public FeatureInfo[] DescribeFeatures(IReadOnlyList<Column> columns) =>
    [
        .. _encodings.SelectMany(entry =>
            entry.Fitted.DescribeFeatures?.Invoke()
            ?? entry.Fitted.Encoding.DescribeFeatures(columns[entry.Column].Spec.Name)),
    ];

    /// <summary>Encodes rows that the encoder was not fitted on, as scoring would.</summary>
    public FeatureMatrix Encode(TrainingRows rows) => Encode(rows, _ => Encoder);

    /// <summary>Encodes the rows that the encoder was fitted on, so that none sees its own label.</summary>
    public FeatureMatrix EncodeCrossFitted(TrainingRows rows)
    {
        var byBlock = Enumerable.Range(0, rows.BlockCount)
            .Select(block => Assemble(fitted => fitted.CrossFitted?[block] ?? fitted.Encoding))
            .ToArray();
        return Encode(rows, block => byBlock[block]);
    }

    private RowEncoder Assemble(Func<FittedEncoding, ColumnEncoding> choose) =>
        new([.. _encodings.Select(entry => choose(entry.Fitted) with { Column = entry.Column })]);

    private FeatureMatrix Encode(TrainingRows rows, Func<int, RowEncoder> encoderOfBlock)
    {
        var matrix = new FeatureMatrix(Encoder.Width, rows.Count);
        var features = new FeatureVector();
        var cells = new Cell[rows.Data.Features.Count];
        foreach (var row in rows.All)
        {
            rows.Data.Features.ReadRow(row.Row, cells);
            encoderOfBlock(row.Block).Write(cells, features);
            matrix.Add(features.Row);
        }

        return matrix;
    }
}
