using System.Text.Json;
using Microsoft.Data.Sqlite;
using SQLitePCL;

namespace ServerlessML.Pipeline.Cases.Sqlite;

/// <summary>
/// Writes cases through one prepared statement. It binds by SQLite's own interface, which takes UTF-8 as it is and
/// does not look each parameter up by name for every row.
/// </summary>
internal sealed class CaseRowWriter : IDisposable
{
    private static readonly string Parameters = string.Join(", ", Enum.GetValues<CaseColumn>().Select(_ => "?"));

    private readonly sqlite3 _database;
    private readonly sqlite3_stmt _statement;

    private CaseRowWriter(SqliteConnection connection, string onConflict)
    {
        _database = connection.Handle!;
        var sql = $"INSERT OR {onConflict} INTO cases VALUES ({Parameters})";
        SqliteException.ThrowExceptionForRC(raw.sqlite3_prepare_v2(_database, sql, out _statement), _database);
    }

    public static CaseRowWriter ForNewCases(SqliteConnection connection) => new(connection, "IGNORE");

    public static CaseRowWriter ForChanges(SqliteConnection connection) => new(connection, "REPLACE");

    /// <returns>False when its id is taken.</returns>
    public bool TryAdd(Case added)
    {
        Write(added, arrival: null);
        return raw.sqlite3_changes(_database) > 0;
    }

    public void Replace(CaseRow row, Case changed)
    {
        if (!ReferenceEquals(row.Case, changed))
        {
            Write(changed, row.Arrival);
        }
    }

    public void Dispose() => _statement.Dispose();

    private static int ParameterOf(CaseColumn column) => (int)column + 1;

    private void Write(Case written, long? arrival)
    {
        // Whatever is not bound below is then NULL.
        raw.sqlite3_clear_bindings(_statement);
        Bind(CaseColumn.Arrival, arrival);
        BindSummary(written.Summary);
        Bind(CaseColumn.Id, written.Id);
        Bind(CaseColumn.Priority, written.Priority);
        Bind(CaseColumn.Expires, written.Expires.UtcTicks);
        Bind(CaseColumn.ClaimedBy, written.Claim?.By);
        Bind(CaseColumn.ClaimedUntil, written.Claim?.Until.UtcTicks);
        BindJson(CaseColumn.Result, written.Result.Span);
        BindJson(CaseColumn.Data, written.Data.Span);
        if (written.Outcomes.Count > 0)
        {
            var outcomes = JsonSerializer.SerializeToUtf8Bytes(written.Outcomes, CaseJson.Default.Outcomes);
            BindJson(CaseColumn.Outcomes, outcomes);
        }

        SqliteException.ThrowExceptionForRC(raw.sqlite3_step(_statement), _database);
        raw.sqlite3_reset(_statement);
    }

    private void BindSummary(CaseSummary summary)
    {
        Bind(CaseColumn.Scored, summary.Scored.UtcTicks);
        Bind(CaseColumn.Version, summary.Version);
        Bind(CaseColumn.IsScored, summary.IsScored);
        Bind(CaseColumn.Value, summary.Value);
        Bind(CaseColumn.PredictedClass, summary.PredictedClass);
        Bind(CaseColumn.Escalate, summary.Escalate);
        Bind(CaseColumn.Audit, summary.Audit);
        Bind(CaseColumn.AuditRate, summary.AuditRate);
        Bind(CaseColumn.ByRule, summary.ByRule);
        Bind(CaseColumn.Label, summary.Label);
        Bind(CaseColumn.Labelled, summary.Labelled?.UtcTicks);
    }

    private void Bind(CaseColumn column, bool flag) => Bind(column, flag ? 1 : 0);

    private void Bind(CaseColumn column, long number) =>
        raw.sqlite3_bind_int64(_statement, ParameterOf(column), number);

    private void Bind(CaseColumn column, double number) =>
        raw.sqlite3_bind_double(_statement, ParameterOf(column), number);

    private void Bind(CaseColumn column, long? number)
    {
        if (number is not null)
        {
            Bind(column, number.Value);
        }
    }

    private void Bind(CaseColumn column, string? text)
    {
        if (text is not null)
        {
            raw.sqlite3_bind_text(_statement, ParameterOf(column), text);
        }
    }

    private void BindJson(CaseColumn column, ReadOnlySpan<byte> json)
    {
        if (!json.IsEmpty)
        {
            raw.sqlite3_bind_text(_statement, ParameterOf(column), json);
        }
    }
}
