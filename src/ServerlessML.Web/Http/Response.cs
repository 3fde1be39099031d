using System.Collections.Immutable;
using System.Net;
using System.Text.Json;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Web.Http;

/// <summary>An answer. Unless a route says otherwise, a browser may neither keep it nor run anything in it.</summary>
internal sealed record Response(HttpStatusCode Status, string ContentType, ReadOnlyMemory<byte> Body)
{
    public const string JsonType = "application/json; charset=utf-8";
    public const string HtmlType = "text/html; charset=utf-8";

    private static readonly ImmutableDictionary<string, string> StrictHeaders = new Dictionary<string, string>
    {
        ["Cache-Control"] = "no-store",
        ["Content-Security-Policy"] = "default-src 'none'; frame-ancestors 'none'",
        ["Referrer-Policy"] = "no-referrer",
        ["X-Content-Type-Options"] = "nosniff",
    }.ToImmutableDictionary();

    public ImmutableDictionary<string, string> Headers { get; private init; } = StrictHeaders;

    public static Response Json(byte[] json, HttpStatusCode status = HttpStatusCode.OK) => new(status, JsonType, json);

    public static Response Of<T>(T value, HttpStatusCode status = HttpStatusCode.OK) =>
        Json(JsonSerializer.SerializeToUtf8Bytes(value, WebJson.Options), status);

    public static Response Write(Action<Utf8JsonWriter> write)
    {
        using var buffer = new MemoryStream();
        using (var writer = new Utf8JsonWriter(buffer, JsonOutput.Compact))
        {
            write(writer);
        }

        return Json(buffer.ToArray());
    }

    public static Response Error(HttpStatusCode status, Notice error) =>
        Of(new { error = error.Text, errorCode = error.Code }, status);

    public static Response Redirect(string location) =>
        new Response(HttpStatusCode.Found, HtmlType, default).WithHeader("Location", location);

    public Response WithHeader(string name, string value) => this with { Headers = Headers.SetItem(name, value) };
}
