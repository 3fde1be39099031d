using System.Text;
using System.Text.Json;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Scoring.Rows;

/// <summary>What a JSON object gave for one of a model's inputs.</summary>
/// <param name="Rank">Of the name that the value came under; null when none did. The lowest wins.</param>
internal readonly record struct FieldSource(int? Rank, bool IsUnreadable);

/// <summary>Reads a JSON object's fields by the same rules as a file's columns. It is thread-safe.</summary>
internal sealed class JsonRowReader(IReadOnlyList<ColumnSpec> inputs)
{
    private const int MaxNameOnStack = 512;

    // A caller's JsonElement may have been parsed more leniently than a message is.
    private static readonly JsonReaderOptions Options = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        MaxDepth = int.MaxValue,
    };

    private readonly ColumnMatcher _matcher = new(inputs);

    /// <returns>A cell and its source for each input.</returns>
    /// <exception cref="InputException">The object is ambiguous, or holds what no cell can.</exception>
    public (Cell[] Cells, FieldSource[] Sources) Read(ReadOnlySpan<byte> json)
    {
        var cells = new Cell[inputs.Count];
        var sources = new FieldSource[inputs.Count];
        Array.Fill(cells, Cell.Missing);
        try
        {
            ReadFields(json, cells, sources);
        }
        catch (InvalidOperationException)
        {
            throw new InputException(RowErrors.BrokenUnicode);
        }

        return (cells, sources);
    }

    private static bool TryReadValue(ref Utf8JsonReader reader, ColumnSpec spec, out Cell cell)
    {
        switch (reader.TokenType)
        {
            case JsonTokenType.String:
                return CellReader.TryRead(reader.GetString(), spec, out cell);
            case JsonTokenType.Number when spec.Kind is ColumnKind.Number or ColumnKind.Datetime
                || reader.ValueSpan.ContainsAny(".eE"u8):
                cell = reader.TryGetDouble(out var number) ? CellReader.FromNumber(number, spec) : Cell.Missing;
                return !cell.IsMissing;
            case JsonTokenType.Number or JsonTokenType.True or JsonTokenType.False:
                // As text, a long code keeps the digits that a double would lose.
                return CellReader.TryRead(Encoding.UTF8.GetString(reader.ValueSpan), spec, out cell);
            default:
                throw new InputException(RowErrors.NestedValue(spec.Name));
        }
    }

    private void ReadFields(ReadOnlySpan<byte> json, Cell[] cells, FieldSource[] sources)
    {
        var reader = new Utf8JsonReader(json, Options);
        if (!reader.Read() || reader.TokenType != JsonTokenType.StartObject)
        {
            throw new InputException(RowErrors.NotAnObject);
        }

        Span<char> buffer = stackalloc char[MaxNameOnStack];
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = reader.ValueSpan.Length <= buffer.Length
                ? buffer[..reader.CopyString(buffer)]
                : reader.GetString().AsSpan();
            var isInput = _matcher.TryMatch(name, out var input, out var rank);
            reader.Read();
            if (isInput && reader.TokenType != JsonTokenType.Null && rank <= (sources[input].Rank ?? int.MaxValue))
            {
                var isReadable = TryReadValue(ref reader, inputs[input], out var cell);
                if (sources[input].Rank == rank && !cells[input].Equals(cell))
                {
                    throw new InputException(RowErrors.GivenTwice(inputs[input].Name));
                }

                cells[input] = cell;
                sources[input] = new FieldSource(rank, IsUnreadable: !isReadable);
            }

            reader.Skip();
        }
    }
}
