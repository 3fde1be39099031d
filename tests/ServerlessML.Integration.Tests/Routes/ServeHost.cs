using System.Text.RegularExpressions;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Integration.Tests.Routes;

/// <summary>The compiled tool's <c>serve --port 0</c>, on a store in a folder.</summary>
public class ServeHost : RouteHost
{
    private ChildProcess _serve = null!;
    private HttpClient _client = null!;

    internal Uri Address { get; private set; } = null!;

    internal override string Log => _serve.Transcript;

    private protected virtual (string, string?)[] Settings => [];

    public override async ValueTask InitializeAsync()
    {
        var store = Folder.PathOf("store");
        Store = new FolderStore(store, TimeProvider.System);
        _serve = Launch.Program("dotnet", [Build.Cli, "serve", "--port", "0", "--store", store], Settings);
        await _serve.WaitForAsync("The console is at");
        Address = new Uri(Regex.Match(Log, @"http://127\.0\.0\.1:\d+/").Value);
        _client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new(Address, "api/") };
    }

    internal override async Task<Answer> SendAsync(string path, string? body = null, params (string, string)[] headers)
    {
        using var request = new HttpRequestMessage(body is null ? HttpMethod.Get : HttpMethod.Post, path);
        request.Content = body is null ? null : new StringContent(body);
        foreach (var (name, value) in headers)
        {
            request.Headers.TryAddWithoutValidation(name, value);
        }

        using var response = await _client.SendAsync(request);
        var received = response.Headers.NonValidated.Concat(response.Content.Headers.NonValidated)
            .ToDictionary(header => header.Key, header => header.Value.ToString());
        return new Answer((int)response.StatusCode, received, await response.Content.ReadAsStringAsync());
    }

    private protected override ValueTask StopAsync()
    {
        _client?.Dispose();
        _serve?.Dispose();
        return ValueTask.CompletedTask;
    }
}
