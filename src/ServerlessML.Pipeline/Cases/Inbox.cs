using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Cases;

/// <param name="State">Null for cases in any state.</param>
/// <param name="Text">To be found in the id or in a value of the data, in any case.</param>
/// <param name="After">The <see cref="CasePage.Next"/> of the page before.</param>
internal sealed record CaseQuery(CaseState? State = null, string? Text = null, string? After = null, int Limit = 50);

/// <param name="Next">Null on the last page. A search may give a short or empty page that is not the last.</param>
internal sealed record CasePage(IReadOnlyList<Case> Cases, string? Next);

/// <summary>What a reviewer does with cases, other than giving outcomes.</summary>
internal sealed class Inbox(ICaseStore cases, TimeProvider time)
{
    public static readonly TimeSpan ClaimDuration = TimeSpan.FromMinutes(5);

    // A search reads every case, so this bounds the time that one page takes.
    private const int MaxCasesPerSearch = 20_000;

    public async Task<CasePage> ReadPageAsync(ModelName model, CaseQuery query, CancellationToken cancellation)
    {
        // A case that is asked for by its id comes first, however old it is.
        var named = query.Text is null ? null : await cases.FindAsync(model, query.Text, cancellation);
        List<Case> page = named is not null && query.After is null && Matches(named, query) ? [named] : [];
        var examined = 0;
        var next = query.After;
        await foreach (var (found, cursor) in cases.ListAsync(model, ListOf(query.State), query.After, cancellation))
        {
            if (next is not null && (page.Count >= query.Limit || examined == MaxCasesPerSearch))
            {
                return new CasePage(page, next);
            }

            if (found.Id != named?.Id && Matches(found, query))
            {
                page.Add(found);
            }

            examined++;
            next = cursor;
        }

        return new CasePage(page, Next: null);
    }

    /// <summary>Takes an open case that nobody else holds, or renews the reviewer's own claim.</summary>
    /// <returns>The case, whose <see cref="Case.HolderAt"/> says who has it; null when there is none.</returns>
    public Task<Case?> ClaimAsync(ModelName model, string id, string by, CancellationToken cancellation)
    {
        var now = time.GetUtcNow();
        return cases.ChangeAsync(model, id, Take, cancellation);

        Case Take(Case found) => found.State == CaseState.Open && (found.HolderAt(now) ?? by) == by
            ? found with { Claim = new Claim(by, now + ClaimDuration) }
            : found;
    }

    /// <summary>Ends the reviewer's own claim, and leaves anyone else's.</summary>
    public Task<Case?> ReleaseAsync(ModelName model, string id, string by, CancellationToken cancellation) =>
        cases.ChangeAsync(
            model, id, found => found.Claim?.By == by ? found with { Claim = null } : found, cancellation);

    /// <summary>Takes a case's label away, so that it is open or passed as before. The record keeps both.</summary>
    public Task<Case?> WithdrawAsync(ModelName model, string id, string? by, CancellationToken cancellation)
    {
        var now = time.GetUtcNow();
        return cases.ChangeAsync(model, id, Withdraw, cancellation);

        Case Withdraw(Case found)
        {
            if (found.State != CaseState.Closed)
            {
                return found;
            }

            var history = new OutcomeHistory(found.Outcomes, hasCase: true);
            history.Add(new Outcome(Label: null, now, by));
            return found.WithOutcomes(history.Outcomes, now);
        }
    }

    private static CaseList ListOf(CaseState? state) => state switch
    {
        CaseState.Open => CaseList.Open,
        CaseState.Closed => CaseList.Closed,
        _ => CaseList.All,
    };

    private static bool Matches(Case found, CaseQuery query) =>
        (query.State is null || query.State == found.State)
        && (query.Text is null || CaseSearch.Contains(found, query.Text));
}
