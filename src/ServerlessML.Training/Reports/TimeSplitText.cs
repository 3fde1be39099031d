using ServerlessML.Training.Evaluation;
using ServerlessML.Training.Splitting;
using static ServerlessML.Scoring.Notices.Wording;

namespace ServerlessML.Training.Reports;

/// <summary>
/// Under a split by time, the model that is tested is not the one that is served. These sentences say which of them
/// each figure describes.
/// </summary>
internal sealed class TimeSplitText(Assessment assessment, TimeCut cut)
{
    /// <summary>What the test's figures describe.</summary>
    public string Tested
    {
        get
        {
            var rows = Count(assessment.Performance.Rows);
            var threshold = assessment.Threshold is { } choice
                ? $", flagging from a probability of {Score(choice.Tested ?? choice.Value)}"
                : "";
            return cut.TestFrom is { } testFrom
                ? $"These figures describe the winner as fitted on the rows before {cut.Format(testFrom)}{threshold}. "
                    + $"It was tested on the {rows} rows from then to {cut.Format(cut.Newest)}, by {Quote(cut.Column)}."
                : $"These figures describe {rows} later rows by {Quote(cut.Column)}, each predicted by the winner as "
                    + $"fitted only on earlier ones{threshold}. None was held out, so new rows may do a little worse.";
        }
    }

    /// <summary>How the served model differs.</summary>
    public string Served
    {
        get
        {
            var threshold = assessment.Threshold switch
            {
                null => "",
                { RecallTarget: null } or { Tested: null } => ", and keeps that threshold",
                var choice => $", and its threshold of {Score(choice.Value)} was set from the newest positive rows",
            };
            return $"The served version was then refitted on all rows up to {cut.Format(cut.Newest)}{threshold}.";
        }
    }

    public string Leaderboard
    {
        get
        {
            var rows = cut.TestFrom is { } testFrom ? $"the rows before {cut.Format(testFrom)}" : "all rows";
            return assessment.Folds == 0
                ? "The only candidate was not compared, so its score is that of the test."
                : $"Compared on {Count(assessment.Folds, "fold")} of {rows}. "
                    + "A fold looks only forward: it learns from older rows and is scored on newer ones.";
        }
    }

    /// <summary>Null unless the rows were split by time.</summary>
    public static TimeSplitText? Of(Assessment assessment) =>
        assessment.Split.Time is { } cut ? new TimeSplitText(assessment, cut) : null;

    /// <summary>Follows the title of what is read from the served model, where that is not the tested one.</summary>
    public static string ServedSuffix(Assessment assessment) =>
        assessment.Split.Time is null ? "" : " (served version)";
}
