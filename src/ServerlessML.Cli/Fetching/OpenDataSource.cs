using System.Globalization;
using System.Text.Json;

namespace ServerlessML.Cli.Fetching;

/// <summary>A data set on a Socrata portal, as data/sources.json lists it.</summary>
/// <param name="DateColumn">The one that <c>--since</c> looks at.</param>
internal sealed record OpenDataSource(Uri Url, string DateColumn)
{
    public static IReadOnlyDictionary<string, OpenDataSource> Shipped()
    {
        using var json = typeof(OpenDataSource).Assembly.GetManifestResourceStream("sources.json")!;
        return JsonSerializer.Deserialize<Dictionary<string, OpenDataSource>>(json, JsonSerializerOptions.Web)!;
    }

    /// <summary>The address of all the wanted rows. Without an order, pages may overlap and leave gaps.</summary>
    public string Query(DateOnly? since)
    {
        var day = since?.ToString("O", CultureInfo.InvariantCulture);
        var filter = day is null ? "" : "&$where=" + Uri.EscapeDataString($"{DateColumn} >= '{day}T00:00:00'");
        var separator = Url.Query.Length > 0 ? '&' : '?';
        return $"{Url.AbsoluteUri}{separator}$order=:id{filter}";
    }
}
