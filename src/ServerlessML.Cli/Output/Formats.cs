using System.Globalization;
using ServerlessML.Core;
using ServerlessML.Core.Evaluation;

namespace ServerlessML.Cli.Output;

/// <summary>Values as tables show them, where a dash stands for none.</summary>
internal static class Formats
{
    public const string Nothing = "-";

    public static string Score(double? value) => value is { } score ? Phrasing.Score(score) : Nothing;

    public static string Quantity(double? value) => value is { } quantity ? Phrasing.Quantity(quantity) : Nothing;

    public static string Count(long? value) => value is { } count ? Phrasing.Count(count) : Nothing;

    public static string Time(DateTimeOffset time) =>
        time.UtcDateTime.ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);

    public static string Named(Figure? figure) =>
        figure is null ? Nothing : $"{Phrasing.NameOf(figure.Name)} {Phrasing.Spell(figure.Name, figure.Value)}";
}
