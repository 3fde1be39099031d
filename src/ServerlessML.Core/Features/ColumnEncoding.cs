using System.Text.Json.Serialization;
using ServerlessML.Core.Features.Text;
using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Features;

/// <summary>Turns the cells of one column into a fixed run of features. It is fitted, immutable, and stored.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "encoding")]
[JsonDerivedType(typeof(NumberEncoding), "number")]
[JsonDerivedType(typeof(CurveEncoding), "curve")]
[JsonDerivedType(typeof(OneHotEncoding), "one-hot")]
[JsonDerivedType(typeof(RateEncoding), "rate")]
[JsonDerivedType(typeof(DatePartsEncoding), "date-parts")]
[JsonDerivedType(typeof(CalendarEncoding), "calendar")]
[JsonDerivedType(typeof(TfIdfEncoding), "tf-idf")]
[JsonDerivedType(typeof(KeywordEncoding), "keywords")]
[JsonDerivedType(typeof(ToneEncoding), "tone")]
internal abstract record ColumnEncoding
{
    /// <summary>The column's place among the model's inputs.</summary>
    public int Column { get; init; }

    internal abstract int Width { get; }

    public abstract void Write(Cell cell, FeatureVector features);

    /// <summary>One term for each feature.</summary>
    public abstract IEnumerable<Term> Terms(string column);

    /// <summary>The encoding for training rows of one slice, which must not have learned from their labels.</summary>
    public virtual ColumnEncoding ForSlice(int slice) => this;

    /// <summary>Whether training met this category.</summary>
    public virtual bool Knows(string category) => false;

    /// <summary>Roughly how hard a word pushes a model that weighs this encoding's features so.</summary>
    public virtual float Push(Words words, Word word, ReadOnlySpan<float> weights) => 0;
}

/// <summary>What a feature stands for. Its value is <c>(original - Center) / Scale</c>.</summary>
/// <param name="Name">Null where there is none worth showing.</param>
/// <param name="Counts">
/// Whether it counts occurrences, and so is never negative, rather than measures something.
/// </param>
internal readonly record struct Term(string? Name, bool Counts, double Center = 0, double Scale = 1);
