using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Notices;

/// <summary>What <c>demo --serve</c> has to say about itself.</summary>
internal static class DemoNotices
{
    public static Notice PortNeedsServe { get; } =
        new("portNeedsServe", "--port says where the demo's console is, so it needs --serve.");

    public static Notice OwnStore { get; } =
        new("demoHasOwnStore", "demo --serve has a temporary store of its own, so --store and --bus are not used.");

    public static Notice TrafficEnded(int messages) => new(
        "demoTrafficEnded",
        new { messages },
        $"The generated traffic has ended after {Wording.Count(messages)} messages for each model. The console stays.");
}
