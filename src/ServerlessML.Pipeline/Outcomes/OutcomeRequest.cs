using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Notices;
using ServerlessML.Pipeline.Queues;
using ServerlessML.Pipeline.Scoring;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Pipeline.Outcomes;

/// <summary>An outcome as it was sent, not yet checked. Of a faulty one it holds whatever could be read.</summary>
internal sealed record OutcomeRequest(string? Id, string? Model, string? Label, string? By = null, string? Note = null)
{
    /// <summary>How many of the first <see cref="Fields"/> every outcome must have.</summary>
    public const int RequiredFields = 3;

    /// <summary>In the order of the parameters.</summary>
    public static IReadOnlyList<ColumnSpec> Fields { get; } =
        [.. new[] { "id", "model", "label", "by", "note" }.Select(name => new ColumnSpec(name, ColumnKind.Text))];

    /// <summary>Why it could not be read.</summary>
    public Notice? Error { get; init; }

    /// <summary>How its source writes numbers.</summary>
    public ValueFormat Format { get; init; }

    /// <summary>The message that carried it, if it came on the queue.</summary>
    public BusMessage? Message { get; init; }

    public static OutcomeRequest Unreadable(Notice error) => new(Id: null, Model: null, Label: null) { Error = error };

    /// <param name="values">One for each of <see cref="Fields"/>. A blank one counts as absent.</param>
    public static OutcomeRequest From(IEnumerable<string?> values)
    {
        var given = values.Select(value => string.IsNullOrWhiteSpace(value) ? null : value).ToList();
        return new OutcomeRequest(given[0], given[1]?.Trim(), given[2], given[3], given[4]);
    }

    /// <summary>What is wrong with it, whatever its model.</summary>
    public Notice? FindFault() => Error ?? this switch
    {
        { Id: null } => OutcomeErrors.MissingField("id"),
        { Model: null } => OutcomeErrors.MissingField("model"),
        { Label: null } => OutcomeErrors.MissingField("label"),
        { Id.Length: > MessageLimits.MaxNameBytes } => OutcomeErrors.FieldTooLong("id", MessageLimits.MaxNameBytes),
        { By.Length: > Outcome.MaxByLength } => OutcomeErrors.FieldTooLong("by", Outcome.MaxByLength),
        { Note.Length: > Outcome.MaxNoteLength } => OutcomeErrors.FieldTooLong("note", Outcome.MaxNoteLength),
        _ => null,
    };
}
