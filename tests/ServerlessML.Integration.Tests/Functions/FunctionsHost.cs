using System.Diagnostics;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using ServerlessML.Integration.Tests.Functions.Protocol;

namespace ServerlessML.Integration.Tests.Functions;

/// <summary>Stands in for the Functions host: it starts the compiled app, and loads and invokes functions.</summary>
internal sealed class FunctionsHost : IAsyncDisposable
{
    private readonly WorkerChannel _channel = new();
    private readonly WebApplication _server;
    private ChildProcess? _app;

    public FunctionsHost()
    {
        _server = LocalServer.Create(
            HttpProtocols.Http2, services => services.AddSingleton(_channel).AddSingleton(Durable).AddGrpc());
        _server.MapGrpcService<WorkerChannel>();
        _server.MapGrpcService<DurableSidecar>();
    }

    public DurableSidecar Durable { get; } = new();

    public IReadOnlyDictionary<string, Function> Functions { get; private set; } = new Dictionary<string, Function>();

    public string Log => $"{_channel.Log}\n{_app?.Transcript}";

    public static IEnumerable<JsonElement> BindingsOf(Function function) =>
        function.RawBindings.Select(binding => JsonElement.Parse(binding));

    public static JsonElement TriggerOf(Function function) =>
        BindingsOf(function).Single(binding => binding.Text("type").EndsWith("Trigger", StringComparison.Ordinal));

    public async Task StartAsync(params (string, string?)[] settings)
    {
        await _server.StartAsync();
        string[] arguments =
        [
            Path.Combine(Build.FunctionsApp, "ServerlessML.Functions.dll"),
            "--functions-uri", _server.Urls.Single(), "--functions-worker-id", "1", "--functions-request-id", "1",
            "--functions-grpc-max-message-length", $"{int.MaxValue}",
        ];
        _app = Launch.Program(
            "dotnet", arguments, [("FUNCTIONS_APPLICATION_DIRECTORY", Build.FunctionsApp), .. settings]);

        Assert.NotNull((await _channel.NextAsync()).Started);
        var initialize = new Initialize { HostVersion = "4", AppDirectory = Build.FunctionsApp };
        Require((await _channel.AskAsync(new() { Initialize = initialize })).Initialized.Outcome);
        var indexed = (await _channel.AskAsync(new() { Index = new() { AppDirectory = Build.FunctionsApp } })).Indexed;
        Require(indexed.Outcome);
        Functions = indexed.Functions.ToDictionary(function => function.Name);
        foreach (var function in indexed.Functions)
        {
            var load = new Load { FunctionId = function.Id, Function = function };
            Require((await _channel.AskAsync(new() { Load = load })).Loaded.Outcome);
        }
    }

    public async Task<Payload> InvokeAsync(string name, Payload trigger, Dictionary<string, Payload>? metadata = null)
    {
        var result = await TryInvokeAsync(name, trigger, metadata);
        Require(result.Outcome);
        return result.ReturnValue;
    }

    /// <summary>Arguments are named by the function's own metadata, as the host names them.</summary>
    public Task<InvocationResult> TryInvokeAsync(string name, Payload trigger, Dictionary<string, Payload>? metadata)
    {
        var function = Functions[name];
        var clients = BindingsOf(function)
            .Where(binding => binding.Text("type") == "durableClient")
            .Select(binding => new Argument { Name = binding.Text("name"), Payload = DurableClient() });
        return _channel.InvokeAsync(new Invocation
        {
            Id = $"{Guid.NewGuid()}",
            FunctionId = function.Id,
            Inputs = { new Argument { Name = TriggerOf(function).Text("name"), Payload = trigger }, clients },
            TriggerMetadata = { metadata ?? [] },
            Trace = new() { Parent = $"00-{ActivityTraceId.CreateRandom()}-{ActivitySpanId.CreateRandom()}-01" },
        });
    }

    public async ValueTask DisposeAsync()
    {
        _app?.Dispose();
        await _server.DisposeAsync();
    }

    private Payload DurableClient() => new()
    {
        Text = JsonSerializer.Serialize(new
        {
            rpcBaseUrl = _server.Urls.Single(),
            taskHubName = "hub",
            connectionName = "Storage",
            maxGrpcMessageSizeInBytes = 4 << 20,
        }),
    };

    private void Require(StatusResult outcome) =>
        Assert.True(outcome.Succeeded, $"{outcome.Failure}\n{_app!.Transcript}");
}
