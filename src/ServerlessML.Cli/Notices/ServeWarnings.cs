using ServerlessML.Scoring.Notices;

namespace ServerlessML.Cli.Notices;

/// <summary>What <c>serve</c> cannot do as it was started.</summary>
internal static class ServeWarnings
{
    public static Notice NoBus { get; } =
        new("servingWithoutBus", "This worker only trains. To score messages too, name a bus with --bus.");
}
