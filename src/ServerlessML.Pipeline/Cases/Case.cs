using System.Text.Json;
using System.Text.Json.Serialization;

namespace ServerlessML.Pipeline.Cases;

internal enum CaseState
{
    /// <summary>Escalated, unscored or drawn for audit, and without an outcome.</summary>
    Open,

    /// <summary>Nobody was asked to look, and it has no outcome.</summary>
    Passed,

    /// <summary>It has an outcome.</summary>
    Closed,
}

/// <summary>A reviewer's hold on an open case, which keeps others from taking it.</summary>
internal sealed record Claim(string By, DateTimeOffset Until);

/// <summary>A message that was answered, and what became of it. Every store changes it by these methods.</summary>
/// <param name="Data">The message's <c>data</c> object as UTF-8 JSON; empty if it had none that could be read.</param>
/// <param name="Result">The message's result as UTF-8 JSON, with its reasons and warnings.</param>
/// <param name="Priority">From 0 to <see cref="TopPriority"/>. The inbox shows the highest first.</param>
/// <param name="Expires">When it is to go, unless it has an outcome by then.</param>
internal sealed record Case(
    string Id,
    CaseSummary Summary,
    ReadOnlyMemory<byte> Data,
    ReadOnlyMemory<byte> Result,
    double Priority,
    DateTimeOffset Expires)
{
    /// <summary>Above every probability.</summary>
    public const double TopPriority = 2;

    /// <summary>Oldest first. The last one counts.</summary>
    public IReadOnlyList<Outcome> Outcomes { get; init; } = [];

    /// <summary>The latest claim, which may have lapsed: see <see cref="HolderAt"/>.</summary>
    public Claim? Claim { get; init; }

    [JsonIgnore]
    public CaseState State => Summary switch
    {
        { Label: not null } => CaseState.Closed,
        { Escalate: true } or { Audit: true } => CaseState.Open,
        _ => CaseState.Passed,
    };

    public string? HolderAt(DateTimeOffset now) => Claim?.Until > now ? Claim.By : null;

    /// <summary>
    /// Whether both are of the same message. One without readable data is compared by its result, which quotes it.
    /// </summary>
    public bool HasMessageOf(Case other) =>
        Data.Span.SequenceEqual(other.Data.Span) && (!Data.IsEmpty || Result.Span.SequenceEqual(other.Result.Span));

    public IReadOnlyList<string> ReadWarningCodes()
    {
        using var result = JsonDocument.Parse(Result);
        return result.RootElement.TryGetProperty("warningCodes"u8, out var codes)
            ? [.. codes.EnumerateArray().Select(code => code.GetString()!)]
            : [];
    }

    /// <summary>
    /// What the case becomes when its id comes again. The first answer stands, unless the later one is the first
    /// with a score, or escalates what had passed. Outcomes are never lost, and a transient fault undoes no score.
    /// </summary>
    public Case Redelivered(Case later)
    {
        // Another message must not take the place of an unscored one that nobody has looked at.
        var hidesNothing = State == CaseState.Closed || HasMessageOf(later);
        var isFirstScore = !Summary.IsScored && later.Summary.IsScored && hidesNothing;
        var isNowEscalated = State != CaseState.Closed && !Summary.Escalate && later.Summary.Escalate;
        var isTransientFault = !later.Summary.IsScored && later.Data.Span.SequenceEqual(Data.Span);
        if (isTransientFault || !(isFirstScore || isNowEscalated))
        {
            return this;
        }

        var summary = later.Summary with { Label = Summary.Label, Labelled = Summary.Labelled };
        return later with { Summary = summary, Outcomes = Outcomes, Claim = Claim };
    }

    public Case WithOutcomes(IReadOnlyList<Outcome> outcomes, DateTimeOffset now)
    {
        var label = outcomes is [.., var latest] ? latest.Label : null;
        if (label == Summary.Label)
        {
            return this with { Outcomes = outcomes };
        }

        var summary = Summary with { Label = label, Labelled = label is null ? null : now };
        return this with { Summary = summary, Outcomes = outcomes, Claim = null };
    }
}
