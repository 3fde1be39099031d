namespace ServerlessML.Training.Recipes;

/// <summary>Keeps scored messages as cases for people to review, and learns from their outcomes.</summary>
/// <param name="Audit">The share of the messages that passed which go to a reviewer all the same.</param>
/// <param name="KeepDays">How long a case without an outcome is kept.</param>
/// <param name="AdjustThreshold">Whether outcomes may move the threshold to hold a recall target.</param>
/// <param name="RetrainAfter">How many new outcomes start a training run; 0 for never.</param>
internal sealed record ReviewSpec(
    double Audit = 0.05, int KeepDays = 30, bool AdjustThreshold = true, int RetrainAfter = 500)
{
    public const int MaxKeepDays = 36_500;
}
