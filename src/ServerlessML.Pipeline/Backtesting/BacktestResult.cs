using System.Text.Json;
using System.Text.Json.Serialization;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Backtesting;

/// <summary>What a way of flagging did with some messages, by their true labels.</summary>
internal sealed record Tally(int Messages, int Positives, int Escalations, int Caught)
{
    public static Tally None { get; } = new(0, 0, 0, 0);

    public double? Recall => Positives > 0 ? (double)Caught / Positives : null;

    public double? Flagged => Messages > 0 ? (double)Escalations / Messages : null;

    public double? Precision => Escalations > 0 ? (double)Caught / Escalations : null;

    public static Tally Of(bool isPositive, bool isEscalated) =>
        new(1, isPositive ? 1 : 0, isEscalated ? 1 : 0, isPositive && isEscalated ? 1 : 0);

    public Tally Plus(Tally other) => new(
        Messages + other.Messages, Positives + other.Positives, Escalations + other.Escalations, Caught + other.Caught);
}

/// <param name="Frozen">The first version, left as it was trained.</param>
/// <param name="Version">The loop's, when the period began. So is <paramref name="Threshold"/>.</param>
/// <param name="Audits">The messages that passed and were reviewed, which people read beside the escalations.</param>
internal sealed record BacktestPeriod(
    string Period, Tally Frozen, Tally Loop, int Audits, int Version, double Threshold);

/// <summary>Something that the loop decided, and the period in or after which it did.</summary>
internal sealed record BacktestDecision(string Period, HistoryAction Action, int Version, string Reason);

/// <param name="Time">The column that the rows were put in order by.</param>
/// <param name="TrainedOn">How many rows came before <paramref name="From"/>.</param>
internal sealed record BacktestResult(
    string Time,
    string From,
    long TrainedOn,
    double? RecallTarget,
    double Audit,
    IReadOnlyList<BacktestPeriod> Periods,
    IReadOnlyList<BacktestDecision> Decisions,
    IReadOnlyList<Notice> WarningDetails)
{
    public Tally Frozen => Periods.Aggregate(Tally.None, (sum, period) => sum.Plus(period.Frozen));

    public Tally Loop => Periods.Aggregate(Tally.None, (sum, period) => sum.Plus(period.Loop));

    public string Summary => BacktestNotices.Summary(
        From, Loop.Messages, Frozen.Recall, Frozen.Flagged ?? 0, Loop.Recall, Loop.Flagged ?? 0, Audit).Text;

    public IEnumerable<string> Warnings => WarningDetails.Select(warning => warning.Text);

    public byte[] ToJson() => JsonOutput.Indented(this, BacktestJson.Default.BacktestResult);
}

[JsonSourceGenerationOptions(JsonSerializerDefaults.Web, Converters = [typeof(CamelCase<HistoryAction>)])]
[JsonSerializable(typeof(BacktestResult))]
internal sealed partial class BacktestJson : JsonSerializerContext;
