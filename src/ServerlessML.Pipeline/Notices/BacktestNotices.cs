using ServerlessML.Scoring.Notices;
using static ServerlessML.Scoring.Notices.Wording;

namespace ServerlessML.Pipeline.Notices;

internal static class BacktestNotices
{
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
