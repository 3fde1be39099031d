using System.Globalization;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Evaluation;

namespace ServerlessML.Cli.Output;

/// <summary>Values as tables show them, where a dash stands for none.</summary>
internal static class Formats
{
    public const string Dash = "-";

    public static string Score(double? value) => value is { } score ? Wording.Score(score) : Dash;

    public static string Quantity(double? value) => value is { } quantity ? Wording.Quantity(quantity) : Dash;

    public static string Count(long? value) => value is { } count ? Wording.Count(count) : Dash;

    public static string Time(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    /// <summary>A cell's time as ISO 8601 text, for JSON.</summary>
    public static string IsoTime(double seconds) => Cell.Of(seconds).Time.ToString("s", CultureInfo.InvariantCulture);

    public static string NameAndValue(Metric? metric) =>
        metric is null ? Dash : $"{MetricText.NameOf(metric.Name)} {MetricText.Format(metric.Name, metric.Value)}";
}
