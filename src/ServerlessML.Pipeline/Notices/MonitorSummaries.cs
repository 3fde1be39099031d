using ServerlessML.Scoring.Notices;
using static ServerlessML.Scoring.Notices.Wording;

namespace ServerlessML.Pipeline.Notices;

internal enum PromiseStanding
{
    Kept,
    InDoubt,
    Broken,
    Unknown,
}

/// <summary>How a live model is doing, in one sentence.</summary>
internal static class MonitorSummaries
{
    public static Notice ReviewIsOff { get; } = new(
        "reviewIsOff",
        "Nothing is known of live traffic, because the recipe has no \"review\": train with --review to keep cases.");

    public static Notice NoMessages { get; } = new("noMessages", "No message has been recorded yet.");

    public static Notice NoEvidence(int messages, int outcomes) => new(
        "noEvidence",
        new { messages, outcomes },
        $"With {Count(outcomes, "outcome")} for {Count(messages, "message")} it is too early to tell how well the "
        + "model does: that takes answers to both escalations and audits.");

    public static Notice JustRetrained(int version) => new(
        "justRetrained",
        new { version },
        $"Version {version} has learned from the outcomes so far, and will be judged by those that come next.");

    public static Notice Promise(
        PromiseStanding standing, double recall, double low, double high, double target, double flagged)
    {
        var opening = standing switch
        {
            PromiseStanding.Kept => "The model is keeping its promise",
            PromiseStanding.InDoubt => "The model may be just short of its promise",
            PromiseStanding.Broken => "The model is not keeping its promise",
            _ => "There are too few outcomes to tell whether the model keeps its promise",
        };
        return new(
            "promise",
            new { standing, recall, low, high, target, flagged },
            $"{opening} to catch {Percent(target)}: it {Catches(recall, low, high, flagged)}.");
    }

    public static Notice Recall(double recall, double low, double high, double flagged) => new(
        "recall",
        new { recall, low, high, flagged },
        $"The model has no recall target, and {Catches(recall, low, high, flagged)}.");

    public static Notice Accuracy(double accuracy, double low, double high) => new(
        "accuracy",
        new { accuracy, low, high },
        $"The model is right about {Percent(accuracy)} of the time ({Percent(low)} to {Percent(high)}).");

    public static Notice Error(double error, double low, double high) => new(
        "error",
        new { error, low, high },
        $"The model is off by about {Quantity(error)} on average ({Quantity(low)} to {Quantity(high)}).");

    private static string Catches(double recall, double low, double high, double flagged) =>
        $"catches about {Percent(recall)} ({Percent(low)} to {Percent(high)}) by flagging {Percent(flagged)} of "
        + "messages";
}
