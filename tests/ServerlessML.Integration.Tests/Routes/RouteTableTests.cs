using System.Text.Json;
using Microsoft.Extensions.Logging.Abstractions;
using ServerlessML.Integration.Tests.Deployment;
using ServerlessML.Pipeline.Cases.Sqlite;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Web;
using ServerlessML.Web.Access;
using ServerlessML.Web.Http;
using ServerlessML.Web.Routing;

namespace ServerlessML.Integration.Tests.Routes;

/// <summary>Holds the table against the three other places that list the routes.</summary>
public sealed class RouteTableTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly SqliteCaseStore _cases;
    private readonly Router _router;

    public RouteTableTests()
    {
        var time = TimeProvider.System;
        _cases = new SqliteCaseStore(_folder.PathOf("store"), time);
        var store = new FolderStore(_folder.PathOf("store"), time);
        _router = RouteTable.CreateRouter(store, _cases, bus: null, time, NullLogger.Instance);
    }

    public void Dispose()
    {
        _cases.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public void The_openapi_document_lists_the_same_routes() =>
        Assert.Equal(_router.Routes.Select(Describe).Order(), OpenApiDocument.Routes.Order());

    [Fact]
    public void The_manual_lists_every_route()
    {
        var manual = File.ReadAllText(Repository.PathOf("docs/http.md"));

        Assert.All(_router.Routes, route => Assert.Contains($"`{Describe(route)}`", manual));
    }

    [Fact]
    public void Each_route_is_the_function_of_its_name()
    {
        const string OptionalVersion = "/{version:int?}";
        var functions =
            from function in AppMetadata.OfType("httpTrigger")
            where function.Key != "Console"
            let method = function.Value.Texts("methods").Single().ToUpperInvariant()
            from ending in new[] { "", "/{version}" }
            select $"{function.Key} {method} /api/{function.Value.Text("route").Replace(OptionalVersion, ending)}";

        Assert.Equal(
            _router.Routes.Select(route => $"{route.Name} {Describe(route)}").Order(), functions.Distinct().Order());
    }

    [Fact]
    public async Task A_damaged_store_is_an_error_in_json()
    {
        _folder.Write("store/models/tickets/catalog.json", "{");
        var request = new Request
        {
            Method = "GET",
            Host = "localhost",
            Path = "api/models/tickets",
            QueryString = "",
            Header = _ => null,
            Body = Stream.Null,
        };

        var response = await _router.AnswerAsync(request, new LoopbackAccess(), TestContext.Current.CancellationToken);

        Assert.Equal(500, (int)response.Status);
        Assert.Contains("catalog.json", JsonElement.Parse(response.Body.Span).Text("error"));
    }

    private static string Describe(Route route) => $"{route.Method} /{route.Template}";
}
