using System.Globalization;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Text;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Features;
using ServerlessML.Training.Splitting;
using ServerlessML.Training.Statistics;

namespace ServerlessML.Training.Profiling;

/// <summary>Describes columns. Counts and moments cover every row; texts and associations, an even sample.</summary>
internal sealed class Profiler
{
    private const int MostSampled = 20_000;
    private const int MostTop = 8;
    private const int MostWords = 12;

    private readonly Dataset? _data;
    private readonly Breakdown _breakdown;
    private readonly int[] _sample;

    private Profiler(Dataset? data, int rows)
    {
        (_data, _breakdown) = (data, new Breakdown(data?.Target, rows));
        _sample = EvenSample.Indices(rows, MostSampled);
    }

    public static DataProfile Profile(Dataset data) =>
        new Profiler(data, data.Count).Describe(data.Features, data.Count);

    /// <summary>For a table without a target.</summary>
    public static DataProfile Profile(IReadOnlyList<Column> columns, int rows) =>
        new Profiler(null, rows).Describe(columns, rows);

    private static Column ColumnOf(Target target) => target.Task == TaskKind.Multiclass
        ? new CodedColumn(
            new(target.Column, ColumnKind.Category),
            Array.ConvertAll(target.Values, label => (int)label),
            [.. target.Classes])
        : new NumericColumn(new(target.Column, ColumnKind.Number), target.Values);

    private DataProfile Describe(IReadOnlyList<Column> columns, int rows)
    {
        var target = _data is null ? null : ColumnOf(_data.Target);
        return new DataProfile(
            rows,
            _breakdown.Series,
            _data?.Target.Task == TaskKind.Regression ? Describe(target!) : null,
            [.. columns.AsParallel().AsOrdered().Select(Describe)],
            Association.Among(target, columns, _sample));
    }

    private ColumnProfile Describe(Column column) =>
        column is CodedColumn coded ? DescribeCoded(coded) : DescribeNumbers((NumericColumn)column);

    private ColumnProfile DescribeNumbers(NumericColumn column)
    {
        var (name, kind, values) = (column.Spec.Name, column.Spec.Kind, column.Values);
        var sorted = Distributions.Sorted(values);
        var runs = new List<(double Value, int Rows)>();
        var distinct = 0;
        for (int start = 0, end = 0; start < sorted.Length; start = end, distinct++)
        {
            while (end < sorted.Length && sorted[end] == sorted[start])
            {
                end++;
            }

            if (end - start > 1 && kind == ColumnKind.Number)
            {
                runs.Add((sorted[start], end - start));
            }
        }

        var top = runs.OrderByDescending(run => run.Rows).Take(MostTop).Select(run => run.Value).ToArray();
        var labels = Array.ConvertAll(top, value => value.ToString(CultureInfo.InvariantCulture));
        return new ColumnProfile(name, kind, values.Length - sorted.Length, distinct)
        {
            Values = sorted.Length == 0 ? null : Distributions.Of(values, sorted, kind, _breakdown),
            Top = _breakdown.Count(labels, row => Array.IndexOf(top, values[row])),
        };
    }

    private ColumnProfile DescribeCoded(CodedColumn column)
    {
        // The first count is that of missing values.
        var counts = new int[column.Levels.Length + 1];
        foreach (var code in column.Codes)
        {
            counts[code + 1]++;
        }

        var present = Enumerable.Range(0, column.Levels.Length).Where(code => counts[code + 1] > 0).ToList();
        var profile = new ColumnProfile(column.Spec.Name, column.Spec.Kind, counts[0], present.Count);
        if (column.Spec.Kind == ColumnKind.Text)
        {
            return profile with { Text = DescribeText(column) };
        }

        var top = present.OrderByDescending(code => counts[code + 1]).Take(MostTop).ToArray();
        var labels = Array.ConvertAll(top, code => column.Levels[code]);
        var bars = Enumerable.Range(-1, counts.Length).Select(code => Array.IndexOf(top, code)).ToArray();
        return profile with { Top = _breakdown.Count(labels, row => bars[column.Codes[row] + 1]) };
    }

    private TextProfile? DescribeText(CodedColumn column)
    {
        double[] Unknown() => [.. Enumerable.Repeat(double.NaN, column.Codes.Length)];
        var (lengths, sentiments) = (Unknown(), Unknown());
        var rows = Array.FindAll(_sample, row => !column[row].IsMissing);
        foreach (var row in rows)
        {
            var words = TokenizedText.Of(column[row].Text!);
            (lengths[row], sentiments[row]) = (words.Tokens.Length, SentimentLexicon.English.Rate(words));
        }

        Distribution Distribute(double[] values) =>
            Distributions.Of(values, Distributions.Sorted(values), ColumnKind.Number, _breakdown);
        return rows.Length == 0
            ? null
            : new TextProfile(Distribute(lengths), Distribute(sentiments), FindTellingWords(column, rows));
    }

    private List<WordList> FindTellingWords(CodedColumn column, int[] rows)
    {
        if (_data is null)
        {
            return [];
        }

        var sample = new TrainingRows(_data, Array.ConvertAll(rows, row => new TrainingRow(row, 1, 0)));
        var isMany = _data.Target.Task == TaskKind.Multiclass;
        return
        [
            .. from word in KeywordSelector.Rank(column, sample, StopWords.OfEnglish(), minRows: 3)
               where Math.Abs(word.ZScore) >= 1
               group new WeightedWord(word.Word, Math.Abs(word.ZScore))
                   by isMany ? _breakdown.SeriesOfClass(word.Output) : word.ZScore > 0 ? 1 : 0
                   into series
               orderby series.Key descending
               select new WordList(series.Key, [.. series.Take(MostWords)]),
        ];
    }
}
