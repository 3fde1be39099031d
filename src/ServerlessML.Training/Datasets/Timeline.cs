using System.Globalization;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Training.Datasets;

/// <summary>When each row arose, by the recipe's <c>time</c> column.</summary>
/// <param name="Values">A number, or a date in seconds since 1970; NaN for a row without a time.</param>
internal sealed record Timeline(string Column, bool IsDate, double[] Values)
{
    public static string Format(double time, bool isDate) => isDate
        ? Cell.Of(time).Time.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
        : CellReader.FormatNumber(time);
}
