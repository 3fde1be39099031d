using ServerlessML.Scoring.Encodings;

namespace ServerlessML.Training.Features;

/// <summary>An encoding, with what only training needs to know of it.</summary>
internal sealed record FittedEncoding(ColumnEncoding Encoding)
{
    /// <summary>For an encoding that learns from labels: what each block of training rows is encoded with.</summary>
    public IReadOnlyList<ColumnEncoding>? CrossFitted { get; init; }

    /// <summary>Set where training can name the features better than the stored encoding can.</summary>
    public Func<IEnumerable<FeatureInfo>>? DescribeFeatures { get; init; }
}
