namespace ServerlessML.Integration.Tests.Routes;

/// <summary>The contract under Kestrel, and who gets in on 127.0.0.1 without a key.</summary>
public sealed class ServeRouteTests : RouteContract, IClassFixture<ServeHost>
{
    private readonly ServeHost _host;

    public ServeRouteTests(ServeHost host)
        : base(host) => _host = host;

    [Fact]
    public async Task The_console_is_at_the_root_under_a_policy_that_allows_nothing_inline()
    {
        var page = await _host.SendAsync("/");

        Assert.Equal((200, "text/html; charset=utf-8"), (page.Status, page.Headers["Content-Type"]));
        Assert.Contains("script-src 'self'; style-src 'self'", page.Headers["Content-Security-Policy"]);
        Assert.DoesNotContain("unsafe", page.Headers["Content-Security-Policy"]);
    }

    [Fact]
    public async Task An_unknown_path_or_method_is_refused_in_json()
    {
        var wrongMethod = await _host.SendAsync("score");

        Assert.Equal((405, "methodNotAllowed"), wrongMethod.Refusal);
        Assert.Equal("POST", wrongMethod.Headers["Allow"]);
        Assert.Equal((404, "unknownRoute"), (await _host.SendAsync("/openapi.json")).Refusal);
    }

    [Theory]
    [InlineData("localhost:8080", 200)]
    [InlineData("[::1]", 200)]
    [InlineData("elsewhere.example", 403)]
    [InlineData("localhost.example", 403)]
    [InlineData("127.0.0.1.example", 403)]
    public async Task Only_this_machine_s_own_names_are_answered(string name, int status) =>
        Assert.Equal(status, (await _host.SendAsync("me", null, ("Host", name))).Status);

    [Theory]
    [InlineData("http://elsewhere.example")]
    [InlineData("http://127.0.0.1:1")]
    [InlineData("null")]
    public async Task A_foreign_origin_can_neither_read_nor_write(string origin)
    {
        Assert.Equal((403, "foreignOrigin"), (await _host.SendAsync("me", null, ("Origin", origin))).Refusal);
        Assert.Equal((403, "foreignOrigin"), (await _host.SendAsync("score", "[]", ("Origin", origin))).Refusal);
    }

    [Theory]
    [InlineData("same-origin", 200)]
    [InlineData("same-site", 403)]
    [InlineData("cross-site", 403)]
    public async Task A_browser_may_follow_a_link_from_anywhere_but_write_only_from_the_console(string site, int status)
    {
        (string, string)[] navigation = [("Sec-Fetch-Site", site), ("Sec-Fetch-Mode", "navigate")];

        Assert.Equal(200, (await _host.SendAsync("/", null, [.. navigation, ("Origin", "null")])).Status);
        Assert.Equal(status, (await _host.SendAsync("score", "[]", navigation)).Status);
    }

    [Fact]
    public async Task A_browser_that_sends_only_an_origin_may_write_from_the_console() => Assert.Equal(
        200, (await _host.SendAsync("score", "[]", ("Origin", $"http://{_host.Address.Authority}"))).Status);

    [Fact]
    public async Task A_port_that_is_taken_is_named()
    {
        using var folder = new TemporaryFolder();
        using var second = Launch.Program(
            "dotnet", [Build.Cli, "serve", "--port", $"{_host.Address.Port}", "--store", folder.PathOf("store")]);

        Assert.Equal(2, await second.FinishAsync());
        Assert.Contains($"Cannot listen on {_host.Address.Authority}", second.Errors);
    }
}
