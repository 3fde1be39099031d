using System.Collections.Specialized;
using System.Net;
using System.Web;
using ServerlessML.Web.Notices;

namespace ServerlessML.Web.Http;

/// <summary>A request, whichever host carried it.</summary>
internal sealed class Request
{
    private const int ChunkSize = 16 * 1024;

    public required string Method { get; init; }

    /// <summary>The name and port that the caller asked for.</summary>
    public required string Host { get; init; }

    /// <summary>Still escaped, without a leading slash, and relative to the console's first page.</summary>
    public required string Path { get; init; }

    public required string QueryString { get; init; }

    /// <summary>Finds a header by its name in any case. The values of a repeated one are joined by commas.</summary>
    public required Func<string, string?> Header { get; init; }

    public required Stream Body { get; init; }

    public NameValueCollection Query => field ??= HttpUtility.ParseQueryString(QueryString);

    public bool ChangesState => Method != HttpMethod.Get.Method;

    /// <exception cref="RefusalException">It is longer, or broke off.</exception>
    public async Task<ReadOnlyMemory<byte>> ReadBodyAsync(int maxBytes, CancellationToken cancellation)
    {
        using var body = new MemoryStream();
        var chunk = new byte[ChunkSize];
        while (await ReadChunkAsync(chunk, cancellation) is > 0 and var count)
        {
            if (body.Length + count > maxBytes)
            {
                throw new RefusalException(HttpStatusCode.RequestEntityTooLarge, RequestErrors.BodyTooLarge(maxBytes));
            }

            body.Write(chunk, 0, count);
        }

        return body.GetBuffer().AsMemory(0, (int)body.Length);
    }

    private async Task<int> ReadChunkAsync(byte[] chunk, CancellationToken cancellation)
    {
        try
        {
            return await Body.ReadAsync(chunk, cancellation);
        }
        catch (IOException)
        {
            // The caller's connection failed, which must not pass for an outage of the store.
            throw new RefusalException(HttpStatusCode.BadRequest, RequestErrors.IncompleteBody);
        }
    }
}
