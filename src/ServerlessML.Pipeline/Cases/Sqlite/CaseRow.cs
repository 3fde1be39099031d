using System.Text;
using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace ServerlessML.Pipeline.Cases.Sqlite;

/// <summary>The columns of the table <c>cases</c>, in their order.</summary>
internal enum CaseColumn
{
    Arrival,
    Scored,
    Version,
    IsScored,
    Value,
    PredictedClass,
    Escalate,
    Audit,
    AuditRate,
    ByRule,
    Label,
    Labelled,
    Id,
    Priority,
    Expires,
    ClaimedBy,
    ClaimedUntil,
    Outcomes,
    Result,
    Data,
}

/// <summary>A case as it is read from its row.</summary>
internal sealed record CaseRow(long Arrival, Case Case)
{
    public const string SummaryColumns =
        "arrival, scored, version, is_scored, value, predicted_class, escalate, audit, audit_rate, by_rule, label, "
        + "labelled";

    public static CaseRow? Find(SqliteConnection connection, string id) =>
        connection.Query("SELECT * FROM cases WHERE id = ?1", Read, id).SingleOrDefault();

    public static CaseRow Read(SqliteDataReader row)
    {
        var claimedBy = Text(row, CaseColumn.ClaimedBy);
        var found = new Case(
            Text(row, CaseColumn.Id)!,
            ReadSummary(row),
            Bytes(row, CaseColumn.Data),
            Bytes(row, CaseColumn.Result),
            row.GetDouble((int)CaseColumn.Priority),
            Time(row, CaseColumn.Expires))
        {
            Outcomes = ParseOutcomes(Bytes(row, CaseColumn.Outcomes)),
            Claim = claimedBy is null ? null : new Claim(claimedBy, Time(row, CaseColumn.ClaimedUntil)),
        };
        return new CaseRow(row.GetInt64((int)CaseColumn.Arrival), found);
    }

    public static CaseSummary ReadSummary(SqliteDataReader row)
    {
        var label = Text(row, CaseColumn.Label);
        return new CaseSummary(
            Time(row, CaseColumn.Scored),
            row.GetInt32((int)CaseColumn.Version),
            row.GetBoolean((int)CaseColumn.IsScored),
            row.GetDouble((int)CaseColumn.Value),
            Text(row, CaseColumn.PredictedClass),
            row.GetBoolean((int)CaseColumn.Escalate),
            row.GetBoolean((int)CaseColumn.Audit),
            row.GetDouble((int)CaseColumn.AuditRate))
        {
            ByRule = row.GetBoolean((int)CaseColumn.ByRule),
            Label = label,
            Labelled = label is null ? null : Time(row, CaseColumn.Labelled),
        };
    }

    public static IReadOnlyList<Outcome> ParseOutcomes(byte[]? json) =>
        json is null ? [] : JsonSerializer.Deserialize(json, CaseJson.Default.Outcomes)!;

    private static DateTimeOffset Time(SqliteDataReader row, CaseColumn column) =>
        new(row.GetInt64((int)column), TimeSpan.Zero);

    // Read as bytes, because GetString stops at a NUL.
    private static string? Text(SqliteDataReader row, CaseColumn column) =>
        Bytes(row, column) is { } bytes ? Encoding.UTF8.GetString(bytes) : null;

    private static byte[]? Bytes(SqliteDataReader row, CaseColumn column) =>
        row.IsDBNull((int)column) ? null : row.GetFieldValue<byte[]>((int)column);
}
