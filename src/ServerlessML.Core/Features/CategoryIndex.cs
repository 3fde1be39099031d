using ServerlessML.Core.Datasets;

namespace ServerlessML.Core.Features;

/// <summary>The categories that some training rows hold.</summary>
internal static class CategoryIndex
{
    private const int Most = 100_000;

    /// <summary>Their codes in the order of their names. Of very many, the rarest are left out.</summary>
    public static int[] Present(CodedColumn column, TrainingRows rows)
    {
        var weights = new double[column.Levels.Length];
        foreach (var row in rows.All)
        {
            if (column.Codes[row.Row] is var code and not CodedColumn.MissingCode)
            {
                weights[code] += row.Weight;
            }
        }

        return
        [
            .. Enumerable.Range(0, weights.Length)
                .Where(code => weights[code] > 0)
                .OrderByDescending(code => weights[code])
                .Take(Most)
                .OrderBy(code => column.Levels[code], StringComparer.OrdinalIgnoreCase),
        ];
    }

    public static Dictionary<string, int> Of(string[] levels)
    {
        var places = new Dictionary<string, int>(levels.Length, StringComparer.OrdinalIgnoreCase);
        for (var place = 0; place < levels.Length; place++)
        {
            places.TryAdd(levels[place], place);
        }

        return places;
    }
}
