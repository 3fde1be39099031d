namespace ServerlessML.Scoring.Notices;

/// <summary>
/// The user's file, recipe or call is wrong, so trying again cannot help. The message names the place and the
/// cause. It may quote a cell, so it is shown to the user and never logged.
/// </summary>
internal sealed class InputException(Notice notice, Exception? cause = null) : Exception(notice.Text, cause)
{
    public Notice Notice => notice;
}
