using System.Net;
using System.Text.Json.Serialization;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Outcomes;
using ServerlessML.Pipeline.Registry;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;
using ServerlessML.Web.Http;
using ServerlessML.Web.Notices;
using ServerlessML.Web.Routing;

namespace ServerlessML.Web.Endpoints;

/// <summary>What a reviewer does to one case. None of it undoes another's work without the reviewer knowing.</summary>
internal sealed class ReviewEndpoints(ModelRegistry registry, ICaseStore cases, OutcomeIntake intake, TimeProvider time)
{
    private const string Example = """{"id": "m-17", "by": "Ada"}""";

    private readonly Inbox _inbox = new(cases, time);

    public async Task<Response> ClaimAsync(Call call)
    {
        var (model, by, body) = await ReadAsync(call);
        var found = Existing(await _inbox.ClaimAsync(model, body.Id, by, call.Cancellation));
        var conflict = found.State switch
        {
            CaseState.Closed => ClosedError(found),
            CaseState.Passed => ReviewErrors.NotOpen,
            _ => FindConflict(found, by, overrule: false),
        };
        return conflict is null ? Show(found) : Conflict(conflict, found);
    }

    public async Task<Response> ReleaseAsync(Call call)
    {
        var (model, by, body) = await ReadAsync(call);
        var found = Existing(await _inbox.ReleaseAsync(model, body.Id, by, call.Cancellation));
        return found.HolderAt(time.GetUtcNow()) is { } holder
            ? Conflict(ReviewErrors.Held(holder), found)
            : Show(found);
    }

    public async Task<Response> GiveOutcomeAsync(Call call)
    {
        var review = await ReadAsync(call);
        var (model, by, body) = review;
        var outcome = OutcomeRequest.From([body.Id, model.ToString(), body.Label, by, body.Note]);
        return await ChangeAsync(review, ApplyAsync, call.Cancellation);

        async Task ApplyAsync()
        {
            if (await intake.ApplyAsync([outcome], call.Cancellation) is [{ Refusal: { } cause }])
            {
                throw new RefusalException(HttpStatusCode.UnprocessableEntity, cause);
            }
        }
    }

    public async Task<Response> WithdrawOutcomeAsync(Call call)
    {
        var review = await ReadAsync(call);
        var (model, by, body) = review;
        return await ChangeAsync(
            review, () => _inbox.WithdrawAsync(model, body.Id, by, call.Cancellation), call.Cancellation);
    }

    private static Case Existing(Case? found) =>
        found ?? throw new RefusalException(HttpStatusCode.NotFound, ReviewErrors.UnknownCase);

    private static Notice ClosedError(Case closed) =>
        ReviewErrors.Closed(closed.Outcomes[^1].By, closed.Summary.Label!);

    private async Task<Review> ReadAsync(Call call)
    {
        var (model, _) = await registry.ModelOfAsync(call);
        var body = await call.ReadAsync<Body>(Example);
        var by = call.Caller.Name ?? body.By?.Trim();
        return by is { Length: > 0 and <= Outcome.MaxByLength }
            ? new Review(model, by, body)
            : throw new RefusalException(HttpStatusCode.BadRequest, ReviewErrors.NameNeeded(Outcome.MaxByLength));
    }

    /// <summary>
    /// Holds the case while it is changed, so that of two reviewers at once one is told of the other.
    /// </summary>
    private async Task<Response> ChangeAsync(Review review, Func<Task> change, CancellationToken cancellation)
    {
        var (model, by, body) = review;
        Notice? conflict = null;
        var wasHeld = false;
        var found = Existing(await cases.ChangeAsync(model, body.Id, Hold, cancellation));
        if (conflict is not null)
        {
            return Conflict(conflict, found);
        }

        try
        {
            await change();
        }
        catch (RefusalException) when (!wasHeld)
        {
            await _inbox.ReleaseAsync(model, body.Id, by, cancellation);
            throw;
        }

        return Show(Existing(await _inbox.ReleaseAsync(model, body.Id, by, cancellation)));

        Case Hold(Case current)
        {
            var now = time.GetUtcNow();
            conflict = FindConflict(current, by, body.Overrule);
            wasHeld = current.HolderAt(now) == by;
            return conflict is null ? current with { Claim = new Claim(by, now + Inbox.ClaimDuration) } : current;
        }
    }

    private Notice? FindConflict(Case found, string by, bool overrule)
    {
        if (found.HolderAt(time.GetUtcNow()) is { } holder && holder != by)
        {
            return ReviewErrors.Held(holder);
        }

        var isClosedByAnother = found.State == CaseState.Closed && found.Outcomes[^1].By != by;
        return isClosedByAnother && !overrule ? ClosedError(found) : null;
    }

    private Response Show(Case found) => Response.Of(new CaseView(found, time.GetUtcNow()));

    private Response Conflict(Notice error, Case found) => Response.Of(
        new { Error = error.Text, ErrorCode = error.Code, Case = new CaseView(found, time.GetUtcNow()) },
        HttpStatusCode.Conflict);

    private sealed record Review(ModelName Model, string By, Body Body);

    /// <param name="By">Counts only for a caller who is known by no name.</param>
    /// <param name="Overrule">Whether the reviewer knows of another's outcome, and means to replace it.</param>
    private sealed record Body(
        string Id,
        string? By = null,
        [property: JsonConverter(typeof(LabelConverter))] string? Label = null,
        string? Note = null,
        bool Overrule = false);
}
