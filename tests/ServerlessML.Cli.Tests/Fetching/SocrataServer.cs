using System.Collections.Concurrent;
using System.Collections.Specialized;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Web;

namespace ServerlessML.Cli.Tests.Fetching;

/// <summary>
/// Serves generated rows as dev.socrata.com describes: <c>$limit</c>, <c>$offset</c> and <c>$where</c>, a header on
/// every page, and no stable order without <c>$order</c>. Its pages are short, to make many of them.
/// </summary>
internal sealed class SocrataServer : IDisposable
{
    public const string Header = "\"received_dttm\",\"address\"\n";

    private const int MostRows = 10;

    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    public SocrataServer()
    {
        _listener.Start();
        _ = ServeAsync();
    }

    public static string[] Rows { get; } =
        [.. Enumerable.Range(1, 25).Select(day => $"\"2024-01-{day:00}T08:00:00\",\"{day} A\nB, \"\"C\"\"\"\n")];

    public string Url => $"http://{_listener.LocalEndpoint}/resource/test.csv";

    public ConcurrentQueue<int> Offsets { get; } = new();

    /// <summary>Whole HTTP responses to send in place of a page, by the number of the request from 1.</summary>
    public ConcurrentDictionary<int, string> Faults { get; } = new();

    public static string Response(string status, string body, string headers = "") =>
        $"HTTP/1.1 {status}\r\nConnection: close\r\nContent-Length: {body.Length}\r\n{headers}\r\n{body}";

    public void Dispose() => _listener.Dispose();

    private static string Page(NameValueCollection query, int offset)
    {
        var since = query["$where"]?.Split('\'') is ["received_dttm >= ", var time, ""] ? time : "";
        var rows = Rows.Where(row => string.CompareOrdinal(row[1..], since) >= 0).ToArray();
        if (query["$order"] != ":id")
        {
            new Random(offset).Shuffle(rows);
        }

        var limit = Math.Min(MostRows, int.Parse(query["$limit"] ?? "1000", CultureInfo.InvariantCulture));
        return Response("200 OK", Header + string.Concat(rows.Skip(offset).Take(limit)));
    }

    private async Task ServeAsync()
    {
        while (true)
        {
            using var client = await _listener.AcceptTcpClientAsync();
            using var reader = new StreamReader(client.GetStream());
            var query = HttpUtility.ParseQueryString((await reader.ReadLineAsync())!.Split(' ')[1].Split('?')[^1]);
            while (await reader.ReadLineAsync() is { Length: > 0 })
            {
            }

            var offset = int.Parse(query["$offset"] ?? "0", CultureInfo.InvariantCulture);
            Offsets.Enqueue(offset);
            var response = Faults.GetValueOrDefault(Offsets.Count) ?? Page(query, offset);
            await client.GetStream().WriteAsync(Encoding.UTF8.GetBytes(response));
        }
    }
}
