using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Pipeline.Scoring;

/// <summary>Makes the cases of a live version that has review. It is thread-safe.</summary>
internal sealed class CaseFactory(ModelName model, int version, ReviewPolicy policy, TimeProvider time)
{
    // An audit takes the priority of the latest escalation. By their own low scores, audits would sink to the bottom of
    // the inbox, and reviewers would reach only the highest of them, which would be no random sample.
    private double _auditPriority = 0.5;

    public bool IsAudit(string id, ScoringResult result) =>
        !result.Escalate && AuditSample.Contains(model, id, policy.Spec.Audit);

    public NewCase Scored(ScoredMessage message, ScoringResult result, bool isAudit)
    {
        var summary = Summarize(message) with
        {
            Value = result.Value ?? result.Probability!.Value,
            PredictedClass = result.Value is null ? result.Prediction : null,
            Audit = isAudit,
            ByRule = result.Reasons.Any(reason => reason.Rule is not (null or Reason.ThresholdRule)),
        };
        return Create(message, summary, message.Result, PriorityOf(summary));
    }

    public NewCase Unscored(ScoredMessage message, ReadOnlySpan<byte> body)
    {
        var result = message.Data.IsEmpty ? ResultJson.WithStartOfBody(message, body) : message.Result;
        return Create(message, Summarize(message), result, Case.TopPriority);
    }

    private CaseSummary Summarize(ScoredMessage message) => new(
        time.GetUtcNow(),
        version,
        message.IsScored,
        Value: 0,
        PredictedClass: null,
        message.Escalate,
        Audit: false,
        policy.Spec.Audit);

    private double PriorityOf(CaseSummary summary)
    {
        if (summary.ByRule)
        {
            return Case.TopPriority;
        }

        if (summary.Escalate)
        {
            _auditPriority = summary.Value;
            return summary.Value;
        }

        return summary.Audit ? _auditPriority : 0;
    }

    private NewCase Create(ScoredMessage message, CaseSummary summary, byte[] result, double priority) =>
        new(model, new Case(message.Id!, summary, message.Data, result, priority, summary.Scored + policy.Lifetime));
}
