using System.Net;
using ServerlessML.Cli.Notices;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Text;

namespace ServerlessML.Cli.Fetching;

/// <summary>Gets one page, and retries after transient faults: throttling, outages and lost connections.</summary>
/// <param name="firstDelay">Doubles with each attempt (exponential backoff), unless the server names its own.</param>
internal sealed class PageClient(HttpClient http, TimeSpan firstDelay, Action<Notice> warn)
{
    private const int MaxAttempts = 6;

    private static readonly TimeSpan MaxDelay = TimeSpan.FromMinutes(5);

    /// <exception cref="IOException">The server refuses, or stays unavailable.</exception>
    public async Task<byte[]> GetAsync(Uri page, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            var delay = firstDelay * Math.Pow(2, attempt - 1);
            Notice cause;
            try
            {
                using var response = await http.GetAsync(page, cancellation);
                if (response.StatusCode == HttpStatusCode.OK)
                {
                    return await response.Content.ReadAsByteArrayAsync(cancellation);
                }

                if (!IsTransient(response.StatusCode))
                {
                    var body = Unicode.OneLine(await response.Content.ReadAsStringAsync(cancellation));
                    throw new IOException(FetchNotices.Refused(page.Host, response.StatusCode, body).Text);
                }

                cause = FetchNotices.Unavailable(page.Host, response.StatusCode);
                delay = response.Headers.RetryAfter?.Delta ?? delay;
            }
            catch (HttpRequestException error)
            {
                cause = FetchNotices.ConnectionFailed(page.Host, error.Message);
            }
            catch (TaskCanceledException) when (!cancellation.IsCancellationRequested)
            {
                cause = FetchNotices.TimedOut(page.Host);
            }

            if (attempt == MaxAttempts || delay > MaxDelay)
            {
                throw new IOException(FetchNotices.GaveUp(cause).Text);
            }

            warn(FetchNotices.Retrying(cause, delay));
            await Task.Delay(delay, cancellation);
        }
    }

    /// <summary>Socrata answers 202 while it is still working on a query.</summary>
    private static bool IsTransient(HttpStatusCode status) => status is HttpStatusCode.Accepted
        or HttpStatusCode.RequestTimeout or HttpStatusCode.TooManyRequests or >= HttpStatusCode.InternalServerError;
}
