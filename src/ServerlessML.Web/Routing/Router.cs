using System.Net;
using Microsoft.Extensions.Logging;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Pipeline.Telemetry;
using ServerlessML.Scoring.Notices;
using ServerlessML.Web.Access;
using ServerlessML.Web.Console;
using ServerlessML.Web.Http;
using ServerlessML.Web.Notices;

namespace ServerlessML.Web.Routing;

/// <summary>Lets a caller in, finds the route or the console's file, and turns any fault into an answer.</summary>
internal sealed partial class Router(IReadOnlyList<Route> routes, ILogger logger)
{
    public IReadOnlyList<Route> Routes => routes;

    /// <summary>A router with only these routes, for a key that opens no others.</summary>
    public Router Where(Func<Route, bool> isKept) => new([.. routes.Where(isKept)], logger);

    public async Task<Response> AnswerAsync(Request request, IAccessPolicy access, CancellationToken cancellation)
    {
        try
        {
            return await DispatchAsync(request, access.Admit(request), cancellation);
        }
        catch (RefusalException refusal)
        {
            return refusal.Response;
        }
        catch (InputException badInput)
        {
            return Response.Error(HttpStatusCode.BadRequest, badInput.Notice);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            return Fail(error);
        }
    }

    private static Response Refuse(List<Route> routesOfPath)
    {
        if (routesOfPath is [])
        {
            return Response.Error(HttpStatusCode.NotFound, RequestErrors.UnknownRoute);
        }

        var allowed = string.Join(", ", routesOfPath.Select(route => route.Method));
        return Response
            .Error(HttpStatusCode.MethodNotAllowed, RequestErrors.MethodNotAllowed(allowed))
            .WithHeader("Allow", allowed);
    }

    private async Task<Response> DispatchAsync(Request request, Caller caller, CancellationToken cancellation)
    {
        if (!request.ChangesState && ConsoleFiles.Find(request.Path) is { } file)
        {
            return file;
        }

        var routesOfPath = routes.Where(route => route.Match(request.Path) is not null).ToList();
        if (routesOfPath.Find(route => route.Method.Method == request.Method) is not { } found)
        {
            return Refuse(routesOfPath);
        }

        if (!found.Allows(caller))
        {
            var cause = AccessErrors.RoleNeeded([.. found.Roles.Select(role => role.ToString())]);
            return Response.Error(HttpStatusCode.Forbidden, cause);
        }

        return await found.AnswerAsync(new Call(request, caller, found.Match(request.Path)!, cancellation));
    }

    private Response Fail(Exception error)
    {
        var cause = Faults.Describe(error);
        LogFailure(cause);
        return error switch
        {
            UnreadableException unreadable => Response.Error(HttpStatusCode.InternalServerError, unreadable.Notice),
            _ when Faults.IsOutage(error) =>
                Response.Error(HttpStatusCode.ServiceUnavailable, RequestErrors.StoreUnavailable),
            _ => Response.Error(HttpStatusCode.InternalServerError, RequestErrors.Unexpected(cause)),
        };
    }

    [LoggerMessage(60, LogLevel.Error, "Cannot answer a request: {Cause}")]
    private partial void LogFailure(string cause);
}
