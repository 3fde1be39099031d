using System.Globalization;
using ServerlessML.Azure.Storage;
using ServerlessML.Integration.Tests.Functions;
using ServerlessML.Testing.ServiceBus;

namespace ServerlessML.Integration.Tests.Routes;

/// <summary>The compiled Functions app on Azurite, as it runs once sign-in is set up.</summary>
public sealed class FunctionsAppHost(AzuriteFixture azurite) : RouteHost
{
    internal const string ClientIdSetting = "SERVERLESSML_CONSOLE_CLIENT_ID";
    internal const string AuthenticationSetting = "WEBSITE_AUTH_ENABLED";

    private readonly FunctionsHost _host = new();
    private readonly TestBroker _broker = new();

    internal override string Log => _host.Log;

    internal (string, string?)[] SignIn { get; init; } = [(ClientIdSetting, "client"), (AuthenticationSetting, "True")];

    public override async ValueTask InitializeAsync()
    {
        var storage = (await azurite.NewAccountAsync()).ConnectionString;
        Store = new BlobStore(StorageConnection.Parse(storage));
        await _host.StartAsync([("AzureWebJobsStorage", storage), ("ServiceBus", _broker.ConnectionString), .. SignIn]);
    }

    internal override async Task<Answer> SendAsync(string path, string? body = null, params (string, string)[] headers)
    {
        var response = await _host.RequestAsync(path, body, headers);
        var status = int.Parse(response.Status, CultureInfo.InvariantCulture);
        return new Answer(status, response.Headers.ToDictionary(), response.Body.Bytes.ToStringUtf8());
    }

    private protected override async Task<bool> HaveAllCasesArrivedAsync()
    {
        if (await base.HaveAllCasesArrivedAsync() && _broker.Cases.Count == 0)
        {
            return true;
        }

        await _host.FireTimerAsync("DrainCases");
        return false;
    }

    private protected override async ValueTask StopAsync()
    {
        await _host.DisposeAsync();
        _broker.Dispose();
    }
}
