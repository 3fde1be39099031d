using ServerlessML.Scoring.Encodings;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Splitting;

namespace ServerlessML.Training.Features;

internal static class CategoryFitter
{
    private const int MaxCategories = 100_000;

    /// <summary>
    /// The codes that the rows hold, in the order of their names. Of very many, the rarest are left out.
    /// </summary>
    public static int[] PresentCodes(CodedColumn column, TrainingRows rows)
    {
        var weights = new double[column.Levels.Length];
        foreach (var row in rows.All)
        {
            var code = column.Codes[row.Row];
            if (code != CodedColumn.MissingCode)
            {
                weights[code] += row.Weight;
            }
        }

        return
        [
            .. Enumerable.Range(0, weights.Length)
                .Where(code => weights[code] > 0)
                .OrderByDescending(code => weights[code])
                .Take(MaxCategories)
                .OrderBy(code => column.Levels[code], StringComparer.OrdinalIgnoreCase),
        ];
    }

    public static OneHotEncoding FitOneHot(
        CodedColumn column, TrainingRows rows, int[] codes, bool withReference) => new(
        Array.ConvertAll(codes, code => column.Levels[code]),
        References: withReference && codes.Length > 0 ? 1 : 0,
        rows.HasMissing(column));
}
