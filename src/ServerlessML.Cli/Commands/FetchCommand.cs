using System.CommandLine;
using System.Globalization;
using System.Net;
using ServerlessML.Cli.Fetching;
using ServerlessML.Cli.Output;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Commands;

internal static class FetchCommand
{
    private const int LargestPage = 256 << 20;

    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string>("NAME") { Description = "The data set: fire-calls, San Francisco's calls." };
        var since = new Option<string>("--since") { HelpName = "DATE", Description = "Only rows from this day on." };
        var output = new Option<string>("--output")
        {
            HelpName = "FILE",
            Description = "Where to save it. By default NAME.csv, or NAME-since-DATE.csv.",
        };
        var url = new Option<string>("--url") { HelpName = "URL", Description = "Another Socrata address for it." };
        var command = new CommandWithExamples(
            "fetch",
            "Download a public data set. Run it again to finish a download that was cut off.",
            "fetch fire-calls --since 2024-01-01")
        {
            name, since, output, url,
        };
        command.SetAction(async (parsed, cancellation) =>
        {
            var (chosen, day) = (parsed.GetRequiredValue(name), parsed.GetValue(since));
            var query = Find(chosen, parsed.GetValue(url)).Query(day is null ? null : ParseDay(day));
            var path =
                OutputPath.Check(
                    "--output",
                    parsed.GetValue(output) ?? (day is null ? $"{chosen}.csv" : $"{chosen}-since-{day}.csv"));
            var handler = new SocketsHttpHandler { AutomaticDecompression = DecompressionMethods.All };
            using var http = new HttpClient(handler)
            {
                Timeout = TimeSpan.FromMinutes(10),
                MaxResponseContentBufferSize = LargestPage,
            };
            var client = new PageClient(http, firstWait: TimeSpan.FromSeconds(1), terminal.Warn);
            terminal.Note($"Downloading {chosen} to {path}.");
            var rows = await new PagedDownload(client, query, path, terminal.Note).RunAsync(cancellation);
            terminal.WriteLine($"Saved {Wording.Count(rows, "row")} to {path}.");
        });
        return command;
    }

    private static OpenDataSource Find(string name, string? url)
    {
        var shipped = OpenDataSource.Shipped();
        var source = shipped.GetValueOrDefault(name) ?? throw new InputException(
            $"There is no data set {Wording.Quote(name)}. These can be fetched: {Wording.List(shipped.Keys)}.");
        return url is null ? source
            : Uri.TryCreate(url, UriKind.Absolute, out var address) && address.Scheme is "http" or "https"
                ? source with { Url = address }
                : throw new InputException($"--url: {Wording.Quote(url)} is not an http or https address.");
    }

    private static DateOnly ParseDay(string text) =>
        DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
            ? day
            : throw new InputException($"--since: {Wording.Quote(text)} is not a date of the form 2024-01-31.");
}
