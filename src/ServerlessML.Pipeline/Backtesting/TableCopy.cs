using System.Text.Json;
using System.Text.Json.Nodes;
using ServerlessML.Scoring.Rows;
using ServerlessML.Training.Reading;

namespace ServerlessML.Pipeline.Backtesting;

/// <summary>
/// Writes rows so that they reach training as they were: as CSV, or as JSON Lines where the columns have types. No
/// spreadsheet will open the copy, so nothing is escaped for one.
/// </summary>
internal sealed class TableCopy : IDisposable
{
    private readonly StreamWriter _writer;
    private readonly string[] _header;
    private readonly IReadOnlyList<DeclaredType?>? _types;
    private readonly char _separator;

    /// <param name="path">Gets the ending of the copy's format.</param>
    public TableCopy(string path, TableReader original)
    {
        _header = original.Header.Names;
        _types = original.Types;

        // Semicolons tell a reader that a number such as 1,250 has a decimal comma.
        _separator = original.UsesSemicolons ? ';' : ',';
        Path = System.IO.Path.ChangeExtension(path, _types is null ? ".csv" : ".jsonl");
        _writer = new StreamWriter(Path);
        if (_types is null)
        {
            WriteCsv(_header);
        }
    }

    public string Path { get; }

    public bool HasRows { get; private set; }

    public void Write(string[] fields)
    {
        HasRows = true;
        if (_types is null)
        {
            WriteCsv(fields);
            return;
        }

        var values = _header.Zip(fields.Zip(_types, ToJson), KeyValuePair.Create);
        _writer.WriteLine(new JsonObject(values).ToJsonString());
    }

    public void Dispose() => _writer.Dispose();

    private static JsonNode? ToJson(string field, DeclaredType? type) => type switch
    {
        _ when field.Length == 0 => null,
        DeclaredType.List => JsonSerializer.SerializeToNode(field.Split(JsonLeafWalker.ListSeparator)),
        DeclaredType.Number => AsNumber(field) ?? field,
        _ => field,
    };

    private static JsonNode? AsNumber(string field)
    {
        try
        {
            return field is ['-' or (>= '0' and <= '9'), ..] ? JsonNode.Parse(field) : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private void WriteCsv(string[] fields) =>
        _writer.WriteLine(string.Join(_separator, fields.Select(field => $"\"{field.Replace("\"", "\"\"")}\"")));
}
