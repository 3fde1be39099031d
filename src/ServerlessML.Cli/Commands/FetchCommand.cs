using System.CommandLine;
using System.Globalization;
using System.Net;
using ServerlessML.Cli.Commands.Arguments;
using ServerlessML.Cli.Fetching;
using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Commands;

internal static class FetchCommand
{
    private const int MaxPageBytes = 256 * 1024 * 1024;

    private static readonly TimeSpan PageTimeout = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan FirstRetryDelay = TimeSpan.FromSeconds(1);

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
            var dataSet = parsed.GetRequiredValue(name);
            var day = parsed.GetValue(since);
            var source = FindSource(dataSet, parsed.GetValue(url));
            var query = source.Query(day is null ? null : ParseDay(day));
            var defaultPath = day is null ? $"{dataSet}.csv" : $"{dataSet}-since-{day}.csv";
            var path = parsed.GetValue(output) ?? defaultPath;
            OutputFile.CheckPath(output.Name, path);

            var handler = new SocketsHttpHandler { AutomaticDecompression = DecompressionMethods.All };
            using var http = new HttpClient(handler)
            {
                Timeout = PageTimeout,
                MaxResponseContentBufferSize = MaxPageBytes,
            };
            var client = new PageClient(http, FirstRetryDelay, terminal.Warn);
            terminal.Note($"Downloading {dataSet} to {path}.");
            var rows = await terminal.ShowProgressAsync(report =>
                new PagedDownload(client, query, path, received => report(new(received))).RunAsync(cancellation));
            terminal.WriteLine($"Saved {Wording.Count(rows, "row")} to {path}.");
        });
        return command;
    }

    private static OpenDataSource FindSource(string name, string? url)
    {
        var shipped = OpenDataSource.Shipped();
        if (!shipped.TryGetValue(name, out var source))
        {
            throw new InputException(FetchNotices.UnknownDataSet(name, [.. shipped.Keys]));
        }

        return url is null ? source : source with { Url = ParseUrl(url) };
    }

    private static Uri ParseUrl(string text)
    {
        var isWebAddress = Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https";
        return isWebAddress ? url! : throw new InputException(FetchNotices.InvalidUrl(text));
    }

    private static DateOnly ParseDay(string text) =>
        DateOnly.TryParseExact(text, "O", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
            ? day
            : throw new InputException(FetchNotices.InvalidSince(text));
}
