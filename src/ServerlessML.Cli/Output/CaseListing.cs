using System.Text.Json;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Cli.Output;

/// <summary>Cases as <c>cases</c> prints them.</summary>
internal static class CaseListing
{
    private const int MaxExcerptLength = 60;
    private const int FlushBytes = 64 * 1024;

    /// <summary>One array, written as it is read, since there may be millions.</summary>
    public static async Task WriteJsonAsync(
        Terminal terminal, IAsyncEnumerable<Case> cases, CancellationToken cancellation)
    {
        await using var json = new Utf8JsonWriter(terminal.Output, JsonOutput.Compact with { Indented = true });
        json.WriteStartArray();
        await foreach (var shown in cases.WithCancellation(cancellation))
        {
            CaseOutput.Write(json, shown);
            if (json.BytesPending > FlushBytes)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
        json.Flush();
        terminal.WriteLine();
    }

    public static async Task WriteTableAsync(
        Terminal terminal, IAsyncEnumerable<Case> cases, int maxRows, CancellationToken cancellation)
    {
        // One more than is shown tells whether there are more.
        var found = await cases.TakeWhile((_, index) => index <= maxRows).ToListAsync(cancellation);
        if (found.Count == 0)
        {
            terminal.Note("There are no such cases. 'serve' and 'score --record' keep them.");
            return;
        }

        var isRegression = found.Exists(one => one.Summary is { IsScored: true, PredictedClass: null });
        string[] headings =
            ["Id", "Scored (UTC)", "State", isRegression ? "Prediction" : "Probability", "Outcome", "Data"];
        terminal.WriteTable(headings, found.Take(maxRows).Select(RowOf));
        if (found.Count > maxRows)
        {
            terminal.Note("There are more. Raise --limit, or list them all with --json.");
        }
    }

    private static string[] RowOf(Case shown) =>
    [
        shown.Id,
        Formats.Time(shown.Summary.Scored),
        StateOf(shown),
        ScoreOf(shown.Summary),
        shown.Summary.Label ?? Formats.Dash,
        ExcerptOf(shown.Data.Span),
    ];

    // An open case with a low score would puzzle the reader otherwise.
    private static string StateOf(Case shown) => shown switch
    {
        { State: CaseState.Open, Summary.Audit: true } => "audit",
        { State: CaseState.Open, Summary.ByRule: true } => "by rule",
        _ => CaseOutput.NameOf(shown.State),
    };

    private static string ScoreOf(CaseSummary summary) => summary switch
    {
        { IsScored: false } => Formats.Dash,
        { PredictedClass: null } => Formats.Quantity(summary.Value),
        _ => Formats.Score(summary.Value),
    };

    private static string ExcerptOf(ReadOnlySpan<byte> data) =>
        PlainText.Shorten(string.Join("; ", CaseSearch.ValuesOf(data)), MaxExcerptLength);
}
