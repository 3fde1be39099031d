using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Cases;

/// <summary>Operations that any store gets from the members of <see cref="ICaseStore"/>.</summary>
internal static class CaseStoreExtensions
{
    /// <summary>The newest cases that have a score and have not expired, newest first.</summary>
    public static IAsyncEnumerable<Case> ReadNewestScoredAsync(
        this ICaseStore cases, ModelName model, int count, CancellationToken cancellation) => cases
        .ListAsync(model, CaseList.All, after: null, cancellation)
        .Select(listed => listed.Case)
        .Where(found => found.Summary.IsScored)
        .Take(count);
}
