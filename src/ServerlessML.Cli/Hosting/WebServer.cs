using System.Net.Sockets;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;
using ServerlessML.Cli.Notices;
using ServerlessML.Cli.Output;
using ServerlessML.Scoring.Notices;
using ServerlessML.Web.Access;
using ServerlessML.Web.Http;
using ServerlessML.Web.Routing;

namespace ServerlessML.Cli.Hosting;

/// <summary>
/// Serves the routes and the console until it is disposed of. It is Kestrel without a generic host, so no variable or
/// settings file can add an address, nothing logs a request, and Ctrl+C stays with the command.
/// </summary>
internal sealed class WebServer : IAsyncDisposable
{
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(3);

    private readonly KestrelServer _server;
    private readonly bool _isLoopback;

    private WebServer(KestrelServer server, bool isLoopback)
    {
        _server = server;
        _isLoopback = isLoopback;
    }

    /// <summary>The console's first page, with the port that was taken.</summary>
    public Uri Address => new(_server.Features.GetRequiredFeature<IServerAddressesFeature>().Addresses.Single());

    /// <exception cref="InputException">The address is in use, or is not this machine's.</exception>
    public static async Task<WebServer> StartAsync(ListenAddress address, Router router, CancellationToken cancellation)
    {
        var options = new KestrelServerOptions { AddServerHeader = false };

        // The routes have their own limits, and say so in JSON.
        options.Limits.MaxRequestBodySize = null;
        options.Listen(address.Endpoint, listener => listener.Protocols = HttpProtocols.Http1);
        var sockets =
            new SocketTransportFactory(Options.Create(new SocketTransportOptions()), NullLoggerFactory.Instance);
        var server = new KestrelServer(Options.Create(options), sockets, NullLoggerFactory.Instance);
        try
        {
            await server.StartAsync(new Application(router, address.CreateAccessPolicy()), cancellation);
            return new WebServer(server, address.IsLoopback);
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            server.Dispose();
            throw new InputException(
                ListenNotices.CannotListen($"{address.Endpoint}", error.GetBaseException().Message));
        }
    }

    public void Announce(Terminal terminal)
    {
        terminal.Note($"The console is at {Address} and the routes are below {Address}api/");
        if (!_isLoopback)
        {
            terminal.Warn(ListenNotices.Unencrypted);
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var timeout = new CancellationTokenSource(StopTimeout);
        await _server.StopAsync(timeout.Token);
        _server.Dispose();
    }

    private sealed class Application(Router router, IAccessPolicy access) : IHttpApplication<HttpContext>
    {
        public HttpContext CreateContext(IFeatureCollection contextFeatures) => new DefaultHttpContext(contextFeatures);

        public async Task ProcessRequestAsync(HttpContext context)
        {
            var answer = await router.AnswerAsync(Read(context.Request), access, context.RequestAborted);
            var response = context.Response;
            response.StatusCode = (int)answer.Status;
            response.ContentType = answer.ContentType;
            response.ContentLength = answer.Body.Length;
            foreach (var (name, value) in answer.Headers)
            {
                response.Headers[name] = value;
            }

            await response.Body.WriteAsync(answer.Body, context.RequestAborted);
        }

        public void DisposeContext(HttpContext context, Exception? exception)
        {
        }

        private static Request Read(HttpRequest request) => new()
        {
            Method = request.Method,
            Host = request.Headers.Host.ToString(),
            Path = request.Path.ToUriComponent().TrimStart('/'),
            QueryString = request.QueryString.ToUriComponent(),
            Header = name => request.Headers[name],
            Body = request.Body,
        };
    }
}
