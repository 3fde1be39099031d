using System.Net;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Notices;

/// <summary>The warnings and errors of <c>fetch</c>.</summary>
internal static class FetchNotices
{
    public static Notice RepeatedPage { get; } =
        new("repeatedPage", "The server sent the same page twice, so it is no Socrata endpoint.");

    public static Notice UnknownDataSet(string name, IReadOnlyList<string> known) => new(
        "unknownDataSet",
        new { name, known },
        $"There is no data set {Wording.Quote(name)}. These can be fetched: {Wording.List(known)}.");

    public static Notice InvalidUrl(string url) =>
        new("invalidUrl", $"--url: {Wording.Quote(url)} is not an http or https address.");

    public static Notice InvalidSince(string value) =>
        new("invalidSince", new { value }, $"--since: {Wording.Quote(value)} is not a date of the form 2024-01-31.");

    public static Notice ColumnsChanged(string partPath) => new(
        "columnsChanged",
        new { partPath },
        $"The data set's columns changed during the download. Delete {partPath} and start again.");

    public static Notice Refused(string host, HttpStatusCode status, string body) => new(
        "requestRefused",
        new { host, status = (int)status },
        $"{host} answered {(int)status} {status}: {Wording.Quote(body)}.");

    public static Notice Unavailable(string host, HttpStatusCode status) =>
        new("serverUnavailable", new { host, status = (int)status }, $"{host} answered {(int)status} {status}.");

    public static Notice ConnectionFailed(string host, string cause) =>
        new("connectionFailed", new { host, cause }, $"{host} could not be read ({cause.TrimEnd('.')}).");

    public static Notice TimedOut(string host) => new("timedOut", new { host }, $"{host} took too long to answer.");

    public static Notice Retrying(Notice cause, TimeSpan delay)
    {
        var seconds = (long)delay.TotalSeconds;
        var text = $"{cause.Text} Trying again in {Wording.Count(seconds, "second")}.";
        return new("retrying", new { cause, seconds }, text);
    }

    public static Notice GaveUp(Notice cause) =>
        new("gaveUp", new { cause }, $"{cause.Text} Run the same command later to go on from here.");
}
