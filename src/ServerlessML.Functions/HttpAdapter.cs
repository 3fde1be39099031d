using Microsoft.Azure.Functions.Worker.Http;
using ServerlessML.Web.Access;
using ServerlessML.Web.Http;
using ServerlessML.Web.Routing;

namespace ServerlessML.Functions;

/// <summary>Carries a trigger's request to the routes, and their answer back.</summary>
internal static class HttpAdapter
{
    /// <param name="root">The start of the request's path that the routes know nothing of.</param>
    public static async Task<HttpResponseData> AnswerAsync(
        this Router router, HttpRequestData request, IAccessPolicy access, string root = "/")
    {
        // The host offers a body's fields to parameters by name, so the token cannot be a function's parameter.
        var cancellation = request.FunctionContext.CancellationToken;
        return request.Answer(await router.AnswerAsync(Read(request, root), access, cancellation));
    }

    public static HttpResponseData Answer(this HttpRequestData request, Response answer)
    {
        var response = request.CreateResponse(answer.Status);
        response.Headers.Add("Content-Type", answer.ContentType);
        foreach (var (name, value) in answer.Headers)
        {
            response.Headers.Add(name, value);
        }

        response.Body.Write(answer.Body.Span);
        return response;
    }

    private static Request Read(HttpRequestData request, string root) => new()
    {
        Method = request.Method.ToUpperInvariant(),
        Host = request.Url.Authority,
        Path = request.Url.AbsolutePath[root.Length..],
        QueryString = request.Url.Query,
        Header = name => request.Headers.NonValidated.TryGetValues(name, out var values) ? values.ToString() : null,
        Body = request.Body,
    };
}
