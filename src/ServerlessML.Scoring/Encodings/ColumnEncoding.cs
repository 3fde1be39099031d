using System.Text.Json.Serialization;
using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Encodings;

/// <summary>
/// Turns the cells of one column into a fixed run of features. It is immutable, its public properties are what a model
/// stores, and it knows nothing of the rows that it was fitted on.
/// </summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "encoding")]
[JsonDerivedType(typeof(NumberEncoding), "number")]
[JsonDerivedType(typeof(PiecewiseLinearEncoding), "curve")]
[JsonDerivedType(typeof(OneHotEncoding), "one-hot")]
[JsonDerivedType(typeof(TagEncoding), "tags")]
[JsonDerivedType(typeof(TargetEncoding), "rate")]
[JsonDerivedType(typeof(DatePartsEncoding), "date-parts")]
[JsonDerivedType(typeof(CalendarEncoding), "calendar")]
[JsonDerivedType(typeof(TfIdfEncoding), "tf-idf")]
[JsonDerivedType(typeof(EmbeddingEncoding), "embedding")]
[JsonDerivedType(typeof(KeywordEncoding), "keywords")]
[JsonDerivedType(typeof(LengthAndSentimentEncoding), "tone")]
internal abstract record ColumnEncoding
{
    /// <summary>The column's index among the model's inputs.</summary>
    public int Column { get; init; }

    /// <summary>How many features it writes.</summary>
    internal abstract int Width { get; }

    /// <summary>
    /// Whether a reader of the first model format would fail on it, or encode training's rows otherwise.
    /// </summary>
    internal virtual bool NeedsCurrentFormat => false;

    /// <summary>Those that training met, if it encodes categories.</summary>
    internal virtual IReadOnlyList<string> KnownCategories => [];

    public abstract void Write(Cell cell, FeatureVector features);

    public abstract IEnumerable<FeatureInfo> DescribeFeatures(string column);

    /// <summary>Whether training met this category.</summary>
    public virtual bool Knows(string category) => false;

    /// <summary>Roughly what a word adds to a model that gives this encoding's features these weights.</summary>
    public virtual float EstimateContribution(TokenizedText text, Token word, ReadOnlySpan<float> weights) => 0;
}
