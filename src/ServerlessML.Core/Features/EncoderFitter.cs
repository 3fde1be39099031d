using ServerlessML.Core.Datasets;
using ServerlessML.Core.Features.Text;
using ServerlessML.Core.Recipes;
using ServerlessML.Core.Tables;

namespace ServerlessML.Core.Features;

/// <summary>The shape of features that a kind of learner does best with.</summary>
internal enum FeatureView
{
    /// <summary>Wide and sparse: every category and every term has a feature.</summary>
    Wide,

    /// <summary>As <see cref="Wide"/>, with numbers cut into ramps.</summary>
    Curved,

    /// <summary>Narrow and dense, for trees: target rates, date parts and keywords.</summary>
    Compact,

    /// <summary>As <see cref="Compact"/>, with few enough terms to read and none that the others imply.</summary>
    Readable,
}

/// <summary>Chooses and fits the encodings of each column.</summary>
/// <param name="sample">
/// Of all training rows. Choices that depend on size are made from it, the same for every fold.
/// </param>
/// <param name="allRows">How many rows the sample stands for.</param>
internal sealed class EncoderFitter(Recipe recipe, TrainingRows sample, int allRows)
{
    public static bool UsesLabels(FeatureView view) => view is FeatureView.Compact or FeatureView.Readable;

    /// <summary>
    /// Learners draw features at random, so columns go by name and their order in a file changes nothing. A table of
    /// terms keeps the user's order.
    /// </summary>
    public Encoder Fit(FeatureView view, TrainingRows rows) => new(
    [
        .. rows.Data.Features.Index()
            .OrderBy(
                column => view == FeatureView.Readable ? "" : ColumnName.Fold(column.Item.Spec.Name),
                StringComparer.Ordinal)
            .SelectMany(
                column => Fit(view, column.Item, rows), (column, encoding) => encoding with { Column = column.Index }),
    ]);

    /// <summary>About how many features of a row are not zero. Time and memory grow with it.</summary>
    public double FeaturesPerRow() => sample.Data.Features.Sum(column => column.Spec.Kind switch
    {
        ColumnKind.Text => 2 + (MeanLength(column) * (HasCharacterGrams(column) ? 2.5 : 0.3)),
        ColumnKind.Datetime => 5,
        _ => 2,
    });

    private ColumnEncoding[] Fit(FeatureView view, Column column, TrainingRows rows)
    {
        var spec = recipe.Features?.FirstOrDefault(feature => ColumnName.Same(feature.Column, column.Spec.Name))
            ?? new FeatureSpec(column.Spec.Name, column.Spec.Kind);
        return (column.Spec.Kind, view) switch
        {
            (ColumnKind.Number, FeatureView.Curved) => [CurveEncoding.Fit(column, rows)],
            (ColumnKind.Number, _) => [NumberEncoding.Fit(column, rows, spec.Log1p)],
            (ColumnKind.Datetime, FeatureView.Wide or FeatureView.Curved) => [CalendarEncoding.Fit(column, rows)],
            (ColumnKind.Datetime, _) => [DatePartsEncoding.Fit(column, rows)],
            (ColumnKind.Category, _) => [FitCategory(view, (CodedColumn)column, rows)],
            _ => FitText(view, column, rows, spec),
        };
    }

    private static ColumnEncoding FitCategory(FeatureView view, CodedColumn column, TrainingRows rows)
    {
        var levels = CategoryIndex.Present(column, rows);
        var mostOneHot = view switch
        {
            FeatureView.Compact => 16,
            FeatureView.Readable => 60,
            _ => int.MaxValue,
        };
        return levels.Length > mostOneHot
            ? RateEncoding.Fit(column, rows, levels)
            : OneHotEncoding.Fit(column, rows, levels, withReference: view == FeatureView.Readable);
    }

    private ColumnEncoding[] FitText(FeatureView view, Column column, TrainingRows rows, FeatureSpec spec)
    {
        var stopWords = StopWords.Resolve(spec.StopWords);
        ColumnEncoding words = view switch
        {
            FeatureView.Compact => KeywordEncoding.Fit(column, rows, stopWords, most: 200),
            FeatureView.Readable => KeywordEncoding.Fit(column, rows, stopWords, Math.Min(30, rows.Count / 20)),
            _ => TfIdfEncoding.Fit(column, rows, stopWords, HasCharacterGrams(column)),
        };
        var sentiment = spec.Lexicon is null ? Sentiment.English : Sentiment.From(spec.Lexicon);
        return [words, ToneEncoding.Fit(column, rows, sentiment)];
    }

    private double MeanLength(Column column) => sample.All.Average(row => column[row.Row].Text?.Length ?? 0);

    private bool HasCharacterGrams(Column column) =>
        MeanLength(column) * allRows <= TfIdfEncoding.MostCharactersForGrams;
}
