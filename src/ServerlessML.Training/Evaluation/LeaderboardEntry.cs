using System.Text.Json;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Learners;

namespace ServerlessML.Training.Evaluation;

/// <param name="Settings">The hyperparameters, by name. A blend gives each member's share.</param>
/// <param name="Score">The mean over the folds, or the held-out metric when nothing was compared.</param>
/// <param name="Spread">The standard deviation over the folds.</param>
internal sealed record LeaderboardEntry(
    string Learner,
    IReadOnlyDictionary<string, JsonElement> Settings,
    double? Score,
    double? Spread,
    string? Error = null)
{
    public const string BlendName = "blend";

    public string DescribeSettings()
    {
        if (Learner != BlendName)
        {
            return new Hyperparameters(Settings).ToString();
        }

        var members =
            from member in Settings
            let share = member.Value.GetDouble()
            orderby share descending
            select $"{Wording.Percent(share)} {member.Key}";
        return string.Join(" + ", members);
    }
}
