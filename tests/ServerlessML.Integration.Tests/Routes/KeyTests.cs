using System.Text;
using ServerlessML.Cli.Hosting;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Integration.Tests.Routes;

/// <summary>Who gets in when <c>serve</c> has a key.</summary>
public sealed class KeyTests(KeyTests.Host host) : IClassFixture<KeyTests.Host>
{
    private const string Key = "a-long:key-for-these-tests";

    [Fact]
    public async Task Without_the_key_nothing_is_shown_and_a_browser_is_asked_for_it()
    {
        (string, string)[] wrong =
        [
            ("Accept", "*/*"), ("x-functions-key", Key[..^1]), ("Authorization", "Basic ?"),
            Basic($"{Key}:"), Basic(Key),
        ];

        foreach (var header in wrong)
        {
            var refused = await host.SendAsync("/", null, header);
            Assert.Equal((401, "keyNeeded"), refused.Refusal);
            Assert.StartsWith("Basic ", refused.Headers["WWW-Authenticate"]);
        }
    }

    [Fact]
    public async Task The_key_opens_the_routes_under_any_name_and_is_never_shown()
    {
        var program = await host.SendAsync("me", null, ("x-functions-key", Key), ("Host", "console.example"));
        var person = await host.SendAsync("me", null, Basic($"Zoë:{Key}"));

        Assert.Equal((null, "Zoë"), (program.Json.Text("name"), person.Json.Text("name")));
        Assert.DoesNotContain(Key, host.Log);
    }

    [Fact]
    public async Task A_password_that_the_browser_remembers_is_no_use_to_another_site() => Assert.Equal(
        (403, "foreignOrigin"),
        (await host.SendAsync("score", "[]", Basic($"Ada:{Key}"), ("Origin", "https://elsewhere.example"))).Refusal);

    [Theory]
    [InlineData(80, "0.0.0.0", null, "keyNeeded")]
    [InlineData(80, "::", "", "keyNeeded")]
    [InlineData(80, "0.0.0.0", "short", "weakKey")]
    [InlineData(80, null, "long enough, but with spaces", "weakKey")]
    [InlineData(80, "console.example", Key, "invalidHost")]
    [InlineData(65_536, null, null, "invalidPort")]
    public void An_unsafe_or_impossible_address_is_refused(int port, string? address, string? key, string code) =>
        Assert.Equal(code, Assert.Throws<InputException>(() => ListenAddress.Of(port, address, key)).Notice.Code);

    private static (string, string) Basic(string credentials) =>
        ("Authorization", $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(credentials))}");

    public sealed class Host : ServeHost
    {
        private protected override (string, string?)[] Settings => [(ListenAddress.KeyVariable, Key)];
    }
}
