using System.Buffers;
using ServerlessML.Scoring.Text;
using ServerlessML.Scoring.Values;

namespace ServerlessML.Training.Reading;

/// <summary>Writes CSV that a spreadsheet cannot run as a formula, and in which numbers stay numbers.</summary>
internal static class CsvOutput
{
    // A spreadsheet in another locale splits at semicolons and tabs, which would start a cell in mid-field.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    public static void WriteRow(TextWriter csv, params IEnumerable<string> fields)
    {
        var separator = "";
        foreach (var field in fields)
        {
            var safe = LooksLikeFormula(field) ? "'" + field : field;
            csv.Write(separator);
            csv.Write(safe.AsSpan().ContainsAny(NeedQuotes) ? $"\"{safe.Replace("\"", "\"\"")}\"" : safe);
            separator = ",";
        }

        csv.Write('\n');
    }

    /// <summary>Spreadsheets also accept the full-width forms of the four signs.</summary>
    private static bool LooksLikeFormula(string field)
    {
        var text = Unicode.Trim(field);
        return text is ['=' or '+' or '-' or '@' or '\uFF1D' or '\uFF0B' or '\uFF0D' or '\uFF20', _, ..]
            && !NumberParser.IsNumber(text);
    }
}
