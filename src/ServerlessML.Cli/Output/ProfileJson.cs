using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Profiling;

namespace ServerlessML.Cli.Output;

/// <summary>What <c>profile --json</c> prints. Scripts depend on its names.</summary>
internal static class ProfileJson
{
    private static readonly string[] QuantileNames = ["min", "p25", "median", "p75", "max"];

    private static readonly JsonSerializerOptions Options =
        new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static byte[] Render(LoadedTable table, DataProfile profile) => JsonSerializer.SerializeToUtf8Bytes(
        new JsonObject
        {
            ["rows"] = table.Rows.Read,
            ["rejected"] = table.Rows.Rejected,
            ["columns"] = new JsonArray([.. profile.Columns.Select(Describe)]),
            ["warnings"] = new JsonArray([.. table.Warnings.Select(warning => (JsonNode)warning.Text)]),
            ["warningDetails"] = JsonSerializer.SerializeToNode(table.Warnings, Options),
        },
        Options);

    private static JsonObject Describe(ColumnProfile column)
    {
        var json = new JsonObject
        {
            ["name"] = column.Name,
            ["kind"] = column.Kind.ToString().ToLowerInvariant(),
            ["missing"] = column.Missing,
            ["distinct"] = column.Distinct,
        };
        if (column.Distribution is { } values)
        {
            AddDistribution(json, values, column.Kind);
        }

        if (column.Kind is ColumnKind.Number or ColumnKind.Category)
        {
            var top = column.TopValues
                .Select(bar => new JsonObject { ["value"] = bar.Label, ["count"] = bar.Counts.Sum() });
            json["top"] = new JsonArray([.. top]);
        }

        if (column.Text is { } text)
        {
            json["words"] = DescribeNumbers(text.WordCounts);
            json["sentiment"] = DescribeNumbers(text.Sentiment);
        }

        return json;
    }

    private static JsonObject DescribeNumbers(Distribution values)
    {
        var json = new JsonObject();
        AddDistribution(json, values, ColumnKind.Number);
        return json;
    }

    private static void AddDistribution(JsonObject json, Distribution values, ColumnKind kind)
    {
        if (kind == ColumnKind.Number)
        {
            json["mean"] = values.Mean;
            json["deviation"] = values.StandardDeviation;
        }

        var quantiles = new JsonObject();
        foreach (var (name, value) in QuantileNames.Zip(values.Quantiles))
        {
            quantiles[name] = kind == ColumnKind.Number ? value : Formats.IsoTime(value);
        }

        json["quantiles"] = quantiles;
    }
}
