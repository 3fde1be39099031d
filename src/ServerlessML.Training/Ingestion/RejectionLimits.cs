namespace ServerlessML.Training.Ingestion;

internal static class RejectionLimits
{
    /// <summary>
    /// The share of a data set's rows that may be rejected as unreadable before its run fails. Kinds are inferred so
    /// that a column's stray values stay within it.
    /// </summary>
    public const double MaxUnreadableShare = 0.1;
}
