using System.Globalization;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Evaluation;

namespace ServerlessML.Cli.Output;

/// <summary>Values as tables show them, where a dash stands for none.</summary>
internal static class Formats
{
    public const string Nothing = "-";

    public static string Score(double? value) => value is { } score ? Wording.Score(score) : Nothing;

    public static string Quantity(double? value) => value is { } quantity ? Wording.Quantity(quantity) : Nothing;

    public static string Count(long? value) => value is { } count ? Wording.Count(count) : Nothing;

    public static string Time(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    public static string Named(Metric? figure) =>
        figure is null ? Nothing : $"{MetricText.NameOf(figure.Name)} {MetricText.Format(figure.Name, figure.Value)}";
}
