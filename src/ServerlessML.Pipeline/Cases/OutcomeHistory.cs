namespace ServerlessML.Pipeline.Cases;

/// <summary>The outcomes of one id while more are added to them.</summary>
/// <param name="hasCase">False for outcomes that came before their case.</param>
internal sealed class OutcomeHistory(IReadOnlyList<Outcome> earlier, bool hasCase)
{
    /// <summary>Beyond this many the oldest go, so that a sender in a loop cannot make a case too large.</summary>
    public const int MaxLength = 100;

    private readonly List<Outcome> _outcomes = [.. earlier];

    public IReadOnlyList<Outcome> Outcomes => _outcomes;

    public bool HasChanged { get; private set; }

    private string? Label => _outcomes.LastOrDefault()?.Label;

    public OutcomeEffect Add(Outcome outcome)
    {
        // What waited in the queue goes before any correction that overtook it.
        var index = outcome.MessageId is null
            ? _outcomes.Count
            : _outcomes.FindLastIndex(other => other.At <= outcome.At) + 1;
        var isRedelivery = outcome.MessageId is not null && _outcomes.Contains(outcome);
        if (isRedelivery || (index > 0 && SayTheSame(_outcomes[index - 1], outcome)))
        {
            return OutcomeEffect.Repeated;
        }

        var labelBefore = Label;
        _outcomes.Insert(index, outcome);
        _outcomes.RemoveRange(0, Math.Max(0, _outcomes.Count - MaxLength));
        HasChanged = true;
        if (!hasCase)
        {
            return OutcomeEffect.Early;
        }

        return labelBefore is null || labelBefore == Label ? OutcomeEffect.Stored : OutcomeEffect.Corrected;
    }

    private static bool SayTheSame(Outcome first, Outcome second) =>
        first.Label == second.Label && first.By == second.By && first.Note == second.Note;
}
