using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Telemetry;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Pipeline.Scoring;

/// <param name="Result">As JSON on one line.</param>
/// <param name="Data">The message's <c>data</c> object, where it has one.</param>
internal sealed record ScoredMessage(
    string? Id, bool IsScored, bool Escalate, byte[] Result, ReadOnlyMemory<byte> Data);

/// <summary>
/// The one scorer, for queues, HTTP and <c>score</c>. It is thread-safe, and no message makes it throw.
/// </summary>
internal sealed class MessageScorer(LiveModels models)
{
    /// <param name="fallbackId">For a message without an id of its own.</param>
    public async ValueTask<ScoredMessage> ScoreAsync(
        ReadOnlyMemory<byte> body, string? fallbackId, CancellationToken cancellation)
    {
        var envelope = Envelope.Read(body);
        envelope = envelope with { Id = envelope.Id ?? fallbackId };
        var lookup = envelope.Error is null
            ? await models.GetAsync(envelope.Model!, cancellation)
            : new ModelLookup(null, envelope.Error);
        var scored = lookup.Model is null
            ? Unscored(envelope, lookup.Problem!)
            : Score(envelope, lookup.Model, lookup.Problem);

        // A name that no model has is the sender's text, and stays out of telemetry.
        var tag = new KeyValuePair<string, object?>("model", lookup.Model is null ? null : envelope.Model);
        PipelineTelemetry.Messages.Add(1, tag);
        PipelineTelemetry.Escalations.Add(scored.Escalate ? 1 : 0, tag);
        PipelineTelemetry.Unscored.Add(scored.IsScored ? 0 : 1, tag);
        return scored;
    }

    private static ScoredMessage Score(Envelope envelope, LiveModel model, Notice? problem)
    {
        try
        {
            var result = model.Model.ScoreJson(envelope.Data.Span);
            if (result.ErrorNotice is { } error)
            {
                return Unscored(envelope, error);
            }

            var warnings = problem is null ? result.WarningNotices : [problem, .. result.WarningNotices];
            var json = ResultJson.Scored(envelope, model.Version, result, warnings);
            return new ScoredMessage(envelope.Id, IsScored: true, result.Escalate, json, envelope.Data);
        }
        catch (Exception error)
        {
            return Unscored(envelope, ScorerErrors.Unexpected(Faults.Describe(error)));
        }
    }

    private static ScoredMessage Unscored(Envelope envelope, Notice error) =>
        new(envelope.Id, IsScored: false, Escalate: true, ResultJson.Unscored(envelope, error), envelope.Data);
}
