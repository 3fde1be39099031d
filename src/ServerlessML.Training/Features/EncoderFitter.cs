using ServerlessML.Scoring.Encodings;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Semantics;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Learners;
using ServerlessML.Training.Recipes;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Features;

/// <summary>Chooses and fits the encodings of each column.</summary>
/// <param name="sample">
/// Of all training rows. Choices that depend on size are made from it, the same for every fold.
/// </param>
/// <param name="allRows">How many rows the sample stands for.</param>
internal sealed class EncoderFitter(Recipe recipe, TrainingRows sample, int allRows)
{
    private const int MaxOneHotForTrees = 16;
    private const int MaxOneHotToRead = 60;
    private const int MaxTags = 20_000;
    private const int MaxKeywordsForTrees = 200;
    private const int MaxKeywordsToRead = 30;
    private const int MinRowsPerKeywordToRead = 20;

    // With more characters than this there are words enough, and character n-grams only cost time.
    private const long MaxCharactersForNGrams = 5_000_000;

    // The length that an embedding is scaled to. A text's words, and its character n-grams, each have a length of 2.
    private const float EmbeddingNorm = 3;

    public EmbeddingPlan Embeddings { get; init; } = EmbeddingPlan.None;

    /// <summary>Whether the rows' blocks follow each other in time.</summary>
    public bool IsByTime { get; init; }

    // A classifier that knows the year gives later rows other scores than those its threshold was set on. A predicted
    // number has no threshold, and does better for knowing the latest level.
    private bool LearnsTrend => !IsByTime || sample.Task == TaskKind.Regression;

    public static bool UsesLabels(FeatureView view) => view is FeatureView.Compact or FeatureView.Readable;

    public FittedEncoder Fit(FeatureView view, TrainingRows rows, TextView texts = TextView.Words)
    {
        // Learners draw features at random, so columns go by name and their order in a file changes nothing.
        // A table of coefficients keeps the user's order.
        var columns = ColumnsFor(view, rows);
        if (view != FeatureView.Readable)
        {
            columns = columns.OrderBy(column => ColumnName.Normalize(column.Item.Spec.Name), StringComparer.Ordinal);
        }

        var encodings =
            from column in columns
            from fitted in Fit(view, TextViewOf(column.Item, texts), column.Item, rows)
            select (column.Index, fitted);
        return new FittedEncoder([.. encodings]);
    }

    /// <summary>About how many features of a row are not zero. Time and memory grow with it.</summary>
    public double FeaturesPerRow()
    {
        const double perValue = 2;
        const double perDate = 5;
        const double perCharacterWithNGrams = 2.5;
        const double perCharacterWithout = 0.3;
        var ofEmbeddings = Embeddings.Required.Count * SentenceEncoders.MiniLmDimensions;
        return ofEmbeddings + sample.Data.Features.Sum(column => column.Spec.Kind switch
        {
            ColumnKind.Text when HasCharacterNGrams(column) => perValue + (MeanLength(column) * perCharacterWithNGrams),
            ColumnKind.Text => perValue + (MeanLength(column) * perCharacterWithout),
            ColumnKind.Datetime => perDate,
            _ => perValue,
        });
    }

    private static int MaxTagsFor(FeatureView view) => view switch
    {
        FeatureView.Compact => MaxKeywordsForTrees,
        FeatureView.Readable => MaxOneHotToRead,
        _ => MaxTags,
    };

    private FittedEncoding FitCategory(FeatureView view, CodedColumn column, TrainingRows rows)
    {
        var codes = CategoryFitter.PresentCodes(column, rows);
        var maxOneHot = view switch
        {
            FeatureView.Compact => MaxOneHotForTrees,
            FeatureView.Readable => MaxOneHotToRead,
            _ => int.MaxValue,
        };
        return codes.Length > maxOneHot
            ? TargetEncodingFitter.Fit(column, rows, codes, IsByTime)
            : new(CategoryFitter.FitOneHot(column, rows, codes, withReference: view == FeatureView.Readable));
    }

    /// <summary>Trees and curves cost much for each column, so by default they get only the telling ones.</summary>
    private IEnumerable<(int Index, Column Item)> ColumnsFor(FeatureView view, TrainingRows rows)
    {
        var columns = rows.Data.Features;
        if (columns.Count <= ColumnScreen.MaxColumns || view == FeatureView.Wide || recipe.Learners is not null)
        {
            return columns.Index();
        }

        var chosen = ColumnScreen.Choose(rows);
        return columns.Index().Where(column => chosen.Contains(column.Item));
    }

    private TextView TextViewOf(Column column, TextView ofCandidate) => column switch
    {
        _ when Embeddings.Required.Contains(column) && ofCandidate == TextView.Words => TextView.WordsAndEmbedding,
        _ when Embeddings.Columns.Contains(column) => ofCandidate,
        _ => TextView.Words,
    };

    private FittedEncoding[] Fit(FeatureView view, TextView texts, Column column, TrainingRows rows)
    {
        var spec = recipe.FeatureNamed(column.Spec.Name) ?? new FeatureSpec(column.Spec.Name, column.Spec.Kind);
        return (column.Spec.Kind, view) switch
        {
            (ColumnKind.Number, FeatureView.Curved) => [new(NumberFitter.FitPiecewiseLinear(column, rows))],
            (ColumnKind.Number, _) => [new(NumberFitter.FitScaled(column, rows, spec.Log1p, view))],
            (ColumnKind.Datetime, FeatureView.Wide or FeatureView.Curved) =>
                [new(DateFitter.FitCalendar(column, rows, LearnsTrend))],
            (ColumnKind.Datetime, _) => [new(DateFitter.FitParts(column, rows, LearnsTrend))],
            (ColumnKind.Category, _) => [FitCategory(view, (CodedColumn)column, rows)],
            _ when column.Spec.IsList => [new(TagFitter.Fit(column, rows, MaxTagsFor(view)))],
            _ => FitText(view, texts, column, rows, spec),
        };
    }

    private FittedEncoding[] FitText(
        FeatureView view, TextView texts, Column column, TrainingRows rows, FeatureSpec spec)
    {
        var embedding =
            new EmbeddingEncoding(SentenceEncoders.MiniLm, SentenceEncoders.MiniLmDimensions, EmbeddingNorm);
        return texts switch
        {
            TextView.Words => FitWords(view, column, rows, spec),
            TextView.Embedding => [new(embedding)],
            _ => [.. FitWords(view, column, rows, spec), new(embedding)],
        };
    }

    private FittedEncoding[] FitWords(FeatureView view, Column column, TrainingRows rows, FeatureSpec spec)
    {
        var stopWords = StopWords.Resolve(spec.StopWords);
        var readableKeywords = (int)Math.Min(MaxKeywordsToRead, rows.Weight / MinRowsPerKeywordToRead);
        var words = view switch
        {
            FeatureView.Compact => new(TextFitter.FitKeywords(column, rows, stopWords, MaxKeywordsForTrees)),
            FeatureView.Readable => new(TextFitter.FitKeywords(column, rows, stopWords, readableKeywords)),
            _ => TfIdfFitter.Fit(column, rows, stopWords, HasCharacterNGrams(column)),
        };
        var sentiment = spec.Lexicon is null ? SentimentLexicon.English : SentimentLexicon.From(spec.Lexicon);
        return [words, new(TextFitter.FitLengthAndSentiment(column, rows, sentiment))];
    }

    private double MeanLength(Column column) => sample.All.Average(row => column[row.Row].Text?.Length ?? 0);

    private bool HasCharacterNGrams(Column column) => MeanLength(column) * allRows <= MaxCharactersForNGrams;
}
