using System.Text;
using System.Text.Json;
using ServerlessML.Core;
using ServerlessML.Core.Models;
using ServerlessML.Core.Tables;

namespace ServerlessML.Pipeline.Scoring;

/// <summary>A loaded version, which reads a message's fields by the same rules as a file's columns.</summary>
internal sealed class LiveModel(int version, string checksum, Model model)
{
    private const int LongestFieldName = 512;
    private const int MostWarnings = 20;

    private readonly ColumnMatcher _matcher = new(model.Inputs);

    public int Version => version;

    public string Checksum => checksum;

    /// <exception cref="UnscorableException">The data holds nothing to go by, or is ambiguous.</exception>
    public Verdict Score(ReadOnlySpan<byte> data, List<string> warnings)
    {
        var row = new Cell[model.Inputs.Count];
        var sources = new Source[row.Length];
        Array.Fill(row, Cell.Missing);
        ReadFields(data, row, sources);

        var verdict = model.Score(row, explain: true);
        for (var input = 0; input < model.FeatureCount; input++)
        {
            if (warnings.Count < MostWarnings && WarningFor(input, row[input], sources[input]) is { } warning)
            {
                warnings.Add(warning);
            }
        }

        if (!model.HasEvidence(row) && !verdict.Reasons.Any(reason => reason.Rule == "always"))
        {
            var fields = Wording.List(model.Inputs.Take(model.FeatureCount).Select(input => input.Name));
            throw new UnscorableException($"None of the model's fields has a usable value: {fields}.");
        }

        return double.IsFinite(verdict.Value)
            ? verdict
            : throw new UnscorableException("The values lie too far outside those that the model was trained on.");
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
                throw new UnscorableException($"'{spec.Name}' must be a string, a number or null.");
        }
    }

    private void ReadFields(ReadOnlySpan<byte> data, Cell[] row, Source[] sources)
    {
        Span<char> name = stackalloc char[LongestFieldName];
        var reader = new Utf8JsonReader(data, Envelope.ReaderOptions);
        reader.Read();
        try
        {
            while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
            {
                var field = reader.ValueSpan.Length <= name.Length
                    ? name[..reader.CopyString(name)]
                    : reader.GetString().AsSpan();
                var known = _matcher.TryMatch(field, out var input, out var rank);
                reader.Read();
                if (known && reader.TokenType != JsonTokenType.Null && !(sources[input].Rank < rank))
                {
                    var readable = TryReadValue(ref reader, model.Inputs[input], out var cell);
                    cell = readable ? cell : Cell.Missing;
                    if (sources[input].Rank == rank && !row[input].Equals(cell))
                    {
                        throw new UnscorableException($"'{model.Inputs[input].Name}' is given twice, with two values.");
                    }

                    (row[input], sources[input]) = (cell, new Source(rank, Unreadable: !readable));
                }

                reader.Skip();
            }
        }
        catch (InvalidOperationException)
        {
            throw new UnscorableException("The data holds half of a Unicode surrogate pair, as cut-off text does.");
        }
    }

    private string? WarningFor(int input, Cell cell, Source source)
    {
        var spec = model.Inputs[input];
        var kind = spec.Kind == ColumnKind.Datetime ? "date" : "number";
        return source.Unreadable ? $"'{spec.Name}' is not a {kind}, so it counts as missing."
            : cell.IsMissing ? $"'{spec.Name}' is missing."
            : model.IsUnseen(input, cell) ? $"'{spec.Name}' has a value that was not seen in training."
            : null;
    }

    /// <param name="Rank">Of the name that the value came under; null when none did.</param>
    private readonly record struct Source(int? Rank, bool Unreadable);
}

/// <summary>The message goes to a person, with this as the cause.</summary>
internal sealed class UnscorableException(string message) : Exception(message);
