using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Rows;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Training.Monitoring;

/// <summary>A message that a model was given.</summary>
/// <param name="Data">Its <c>data</c> object, as UTF-8 JSON.</param>
/// <param name="Score">Its probability or predicted value; null if it could not be scored.</param>
internal readonly record struct RecentRow(ReadOnlyMemory<byte> Data, double? Score);

/// <summary>A <see cref="RecentRow"/> whose data has been read.</summary>
internal sealed record TrafficRow(Cell[] Cells, FieldSource[] Sources, double? Score);

/// <summary>How recent messages compare with a model's reference.</summary>
/// <param name="Rows">How many of them could be read.</param>
/// <param name="Alerts">At most one for each column, the most important first, and then those of the scores.</param>
/// <param name="Columns">Over all the rows, the most important first. Empty without any rows.</param>
internal sealed record TrafficReport(int Rows, IReadOnlyList<Notice> Alerts, IReadOnlyList<ColumnTraffic> Columns)
{
    public static TrafficReport Empty { get; } = new(Rows: 0, Alerts: [], Columns: []);
}

/// <param name="Shift">The largest difference in any share of its values, from 0 to 1.</param>
/// <param name="Unseen">Of categories, or of a text's words.</param>
/// <param name="OutOfRange">Of numbers.</param>
internal sealed record ColumnTraffic(
    string Column,
    double Importance,
    double Shift,
    bool HasAlert,
    ThenAndNow Missing,
    ThenAndNow? Unseen,
    ThenAndNow? OutOfRange);

/// <summary>A share in the reference, and among the recent rows.</summary>
internal sealed record ThenAndNow(double Then, double Now);
