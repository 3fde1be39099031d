using System.Text.Json;

namespace ServerlessML.Integration.Tests.Routes;

/// <summary>The contract in the Functions app, and who gets in to its console.</summary>
public sealed class FunctionsRouteTests : RouteContract, IClassFixture<FunctionsAppHost>
{
    private const string PrincipalHeader = "x-ms-client-principal";

    private readonly FunctionsAppHost _host;
    private readonly AzuriteFixture _azurite;

    public FunctionsRouteTests(FunctionsAppHost host, AzuriteFixture azurite)
        : base(host)
    {
        _host = host;
        _azurite = azurite;
    }

    [Theory]
    [InlineData(null, null)]
    [InlineData("client", null)]
    [InlineData("client", "False")]
    [InlineData("", "True")]
    public async Task Until_sign_in_is_set_up_a_principal_opens_nothing_and_keys_work(string? clientId, string? enabled)
    {
        await using var host = new FunctionsAppHost(_azurite)
        {
            SignIn = [(FunctionsAppHost.ClientIdSetting, clientId), (FunctionsAppHost.AuthenticationSetting, enabled)],
        };
        await host.InitializeAsync();
        var forged = SignedIn("Operator");

        Assert.Equal((403, "signInNotSetUp"), (await host.SendAsync("console/", null, forged)).Refusal);
        Assert.Equal((403, "signInNotSetUp"), (await host.SendAsync("console/api/models", null, forged)).Refusal);
        Assert.Null((await host.SendAsync("me", null, forged)).Json.Text("name"));
    }

    [Fact]
    public async Task A_visitor_is_sent_to_sign_in_and_then_gets_the_console()
    {
        Assert.Equal("/api/console/", (await _host.SendAsync("console")).Headers["Location"]);
        Assert.Equal(
            "/.auth/login/aad?post_login_redirect_uri=%2Fapi%2Fconsole%2F",
            (await _host.SendAsync("console/")).Headers["Location"]);
        Assert.Contains("<html", (await _host.SendAsync("console/", null, SignedIn())).Body);
    }

    [Theory]
    [InlineData("not Base64")]
    [InlineData("e30=")]
    [InlineData("bnVsbA==")]
    public async Task A_principal_that_names_nobody_is_not_signed_in(string principal) => Assert.Equal(
        (401, "signInNeeded"), (await _host.SendAsync("console/api/me", null, (PrincipalHeader, principal))).Refusal);

    [Theory]
    [InlineData("Other", 403, 403, 403)]
    [InlineData("Reviewer", 200, 200, 403)]
    [InlineData("Operator", 200, 403, 200)]
    public async Task Each_role_opens_its_own_routes(string role, int models, int cases, int promote)
    {
        var model = $"console/api/models/{await _host.NewModelAsync()}";

        Assert.Equal(models, (await _host.SendAsync(model, null, SignedIn(role))).Status);
        Assert.Equal(cases, (await _host.SendAsync($"{model}/cases", null, SignedIn(role))).Status);
        Assert.Equal(promote, (await _host.SendAsync($"{model}/promote", """{"version": 1}""", SignedIn(role))).Status);
    }

    [Fact]
    public async Task An_outcome_bears_the_name_that_signed_in_and_comes_only_from_the_console()
    {
        var model = await _host.NewModelWithCasesAsync("a", "b");
        var ada = SignedIn("Reviewer", "Operator");
        var path = $"console/api/models/{model}/case/outcome";

        var foreign = await _host.SendAsync(path, Outcome("a"), ada, ("origin", "https://elsewhere.example"));
        await _host.SendAsync(path, Outcome("a"), ada, ("sec-fetch-site", "same-origin"));
        await _host.SendAsync("console/api/outcomes", Outcome("b"), ada);

        var closed = (await _host.CallAsync($"models/{model}/cases?state=closed")).Json.Items("cases");
        Assert.Equal((403, "foreignOrigin"), foreign.Refusal);
        Assert.Equal(
            ["ada@example.com", "ada@example.com"],
            closed.SelectMany(found => found.Items("outcomes")).Select(outcome => outcome.Text("by")));

        string Outcome(string id) => JsonSerializer.Serialize(new { id, model, label = "urgent", by = "Bob" });
    }

    private static (string, string) SignedIn(params string[] roles)
    {
        var claims = roles
            .Select(role => new { typ = "roles", val = role })
            .Append(new { typ = "name", val = "Ada" })
            .Append(new { typ = "preferred_username", val = "ada@example.com" });
        var principal = new { auth_typ = "aad", name_typ = "name", role_typ = "role", claims };
        return (PrincipalHeader, Convert.ToBase64String(JsonSerializer.SerializeToUtf8Bytes(principal)));
    }
}
