using System.Net;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

namespace ServerlessML.Integration.Tests;

internal static class LocalServer
{
    /// <summary>A silent web server on a free port of this machine.</summary>
    public static WebApplication Create(HttpProtocols protocols, Action<IServiceCollection>? configure = null)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(
            kestrel => kestrel.Listen(IPAddress.Loopback, 0, listener => listener.Protocols = protocols));
        builder.Services.AddRouting();
        configure?.Invoke(builder.Services);
        return builder.Build();
    }
}
