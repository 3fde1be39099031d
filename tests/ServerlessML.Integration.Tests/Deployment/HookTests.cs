namespace ServerlessML.Integration.Tests.Deployment;

/// <summary>The hook that azd runs after deploying, against stand-ins for <c>az</c> and <c>sleep</c>.</summary>
public sealed class HookTests : IDisposable
{
    private const string Az = """
        #!/bin/sh
        echo "$*" >>"$CALLS"
        [ "$1" = account ] && exit "$SIGNED_OUT"
        [ "$(grep -c '^deployment' "$CALLS")" -gt "$FAILURES" ] && exit 0
        echo 'Webhook validation failed for https://app/blobs?functionName=OnDrop&code=SECRET' >&2
        exit 1
        """;

    private readonly TemporaryFolder _folder = new();

    private string[] Deployments =>
        [.. File.ReadLines(_folder.PathOf("calls")).Where(call => call.Split(' ') is ["deployment", ..])];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task It_tries_until_the_app_has_started()
    {
        using var hook = Start(failures: 3);

        Assert.Equal(0, await hook.FinishAsync());
        Assert.Equal(4, Deployments.Length);
        Assert.Contains("--subscription sub-1 --resource-group rg-test --parameters name=smlabc ", Deployments[^1]);
        Assert.Equal(
            Repository.PathOf("infra/subscription.bicep"),
            Path.GetFullPath(Deployments[^1].Split("--template-file ")[1].Split(" --")[0]));
    }

    [Fact]
    public async Task It_gives_up_with_the_cause_and_without_the_key()
    {
        using var hook = Start(failures: 1000);

        Assert.Equal(1, await hook.FinishAsync());
        Assert.Contains("Webhook validation failed", hook.Errors);
        Assert.DoesNotContain("SECRET", hook.Transcript);
    }

    [Fact]
    public async Task It_asks_for_a_sign_in_before_it_tries_anything()
    {
        using var hook = Start(failures: 0, signedOut: true);

        Assert.Equal(1, await hook.FinishAsync());
        Assert.Contains("az login", hook.Errors);
        Assert.Empty(Deployments);
    }

    private ChildProcess Start(int failures, bool signedOut = false)
    {
        Needs.Shell();
        _folder.Write("az.txt", Az);
        _folder.Write("sleep.txt", "#!/bin/sh\n");

        // A shell makes the programs: one that this process wrote could still be open in a child that it forks.
        const string Run = """
            for name in az sleep; do install "$STAND_INS/$name.txt" "$STAND_INS/$name"; done
            PATH="$STAND_INS:$PATH" exec sh "$0"
            """;
        return Launch.Program(
            "sh",
            ["-ec", Run, Repository.PathOf("infra/hooks/subscribe.sh")],
            ("STAND_INS", _folder.Path), ("CALLS", _folder.PathOf("calls")),
            ("FAILURES", $"{failures}"), ("SIGNED_OUT", signedOut ? "1" : "0"),
            ("AZURE_SUBSCRIPTION_ID", "sub-1"), ("AZURE_RESOURCE_GROUP", "rg-test"), ("SERVERLESSML_NAME", "smlabc"));
    }
}
