using ServerlessML.Scoring.Notices;
using static ServerlessML.Scoring.Notices.Wording;

namespace ServerlessML.Pipeline.Notices;

internal static class BacktestNotices
{
    public static Notice NoRecallTarget { get; } = new(
        "backtestWithoutRecallTarget",
        "The recipe has no recall target, so the loop never moves the threshold, and differs from the frozen model "
        + "only if it retrains. To see it keep a target, add \"escalate\": { \"recall\": 0.9 } to the recipe.");

    public static Notice Summary(
        string from,
        int messages,
        double? frozenRecall,
        double frozenFlagged,
        double? recall,
        double flagged,
        double audit)
    {
        static string Did(double? recall, double flagged) => recall is null
            ? $"flagged {Percent(flagged)}, and met no positive"
            : $"caught {Percent(recall.Value)} by flagging {Percent(flagged)}";

        var outcomes = audit >= 1 ? "every outcome known" : $"an audit of {Percent(audit)}";
        return new(
            "backtest",
            new { from, messages, frozenRecall, frozenFlagged, recall, flagged, audit },
            $"Of the {Count(messages, "message")} from {from} on, the frozen model {Did(frozenRecall, frozenFlagged)}. "
            + $"The loop, with {outcomes}, {Did(recall, flagged)}.");
    }

    public static Notice Unlabelled(int rows) => new(
        "unlabelledNotReplayed",
        new { rows },
        $"Left out {Count(rows, "later row")} without a label, or with one that training never met.");
}
