using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Splitting;

/// <summary>How a version's rows were split.</summary>
/// <param name="By">The group or id column, or null for the row's content.</param>
/// <param name="Signature">Two random splits with the same one put a row on the same side.</param>
/// <param name="Time">Set for a split by time.</param>
internal sealed record SplitRule(string? By, double TestFraction, string Signature, TimeCut? Time = null);

/// <summary>Where a split by time was cut. A date is given in seconds since 1970.</summary>
/// <param name="TestFrom">The time of the first held-out row; null when none was.</param>
/// <param name="Newest">The time of the last row, which the served model has learned from.</param>
internal sealed record TimeCut(string Column, bool IsDate, double? TestFrom, double Newest)
{
    public string Format(double time) => Timeline.Format(time, IsDate);
}
