using System.Net;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Text;

namespace ServerlessML.Cli.Fetching;

/// <summary>
/// Gets one page, and tries again after the faults that pass: throttling, outages and lost connections.
/// </summary>
/// <param name="firstWait">Doubles with each attempt, unless the server names its own.</param>
internal sealed class PageClient(HttpClient http, TimeSpan firstWait, Action<string> report)
{
    private const int Attempts = 6;

    private static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(5);

    /// <exception cref="IOException">The server refuses, or stays away.</exception>
    public async Task<byte[]> GetAsync(Uri page, CancellationToken cancellation)
    {
        for (var attempt = 1; ; attempt++)
        {
            var wait = firstWait * (1 << (attempt - 1));
            string cause;
            try
            {
                using var response = await http.GetAsync(page, cancellation);
                if (response.StatusCode == HttpStatusCode.OK)
                {
                    return await response.Content.ReadAsByteArrayAsync(cancellation);
                }

                cause = $"answered {(int)response.StatusCode} {response.StatusCode}";
                wait = response.Headers.RetryAfter?.Delta ?? wait;
                if (!MayPass(response.StatusCode))
                {
                    var body = await response.Content.ReadAsStringAsync(cancellation);
                    throw new IOException($"{page.Host} {cause}: {Wording.Quote(Unicode.OneLine(body))}.");
                }
            }
            catch (HttpRequestException error)
            {
                cause = $"could not be read ({error.Message.TrimEnd('.')})";
            }
            catch (TaskCanceledException) when (!cancellation.IsCancellationRequested)
            {
                cause = "took too long to answer";
            }

            if (attempt == Attempts || wait > LongestWait)
            {
                throw new IOException($"{page.Host} {cause}. Run the same command later to go on from here.");
            }

            report($"{page.Host} {cause}. Trying again in {Wording.Count((long)wait.TotalSeconds, "second")}.");
            await Task.Delay(wait, cancellation);
        }
    }

    /// <summary>Socrata answers 202 while it is still working on a query.</summary>
    private static bool MayPass(HttpStatusCode status) => status is HttpStatusCode.Accepted
        or HttpStatusCode.RequestTimeout or HttpStatusCode.TooManyRequests or >= HttpStatusCode.InternalServerError;
}
