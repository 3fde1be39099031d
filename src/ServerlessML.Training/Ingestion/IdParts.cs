namespace ServerlessML.Training.Ingestion;

/// <summary>Splits an id such as <c>SUBJECT_REPLICATE</c>, whose leading part names a group.</summary>
internal static class IdParts
{
    /// <summary>All before the last separator, or the whole id if nothing stands before one.</summary>
    public static ReadOnlySpan<char> Before(ReadOnlySpan<char> id, string separator)
    {
        var end = id.LastIndexOf(separator, StringComparison.Ordinal);
        return end > 0 ? id[..end] : id;
    }
}
