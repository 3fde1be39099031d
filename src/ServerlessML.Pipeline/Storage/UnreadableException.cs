using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Storage;

/// <summary>
/// A stored file is damaged or of a later format, so trying again cannot help. The message is safe to log.
/// </summary>
internal sealed class UnreadableException(Notice notice, Exception? cause = null) : Exception(notice.Text, cause)
{
    public Notice Notice => notice;
}
