using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace ServerlessML.Pipeline.Cases.Sqlite;

/// <summary>The changes to a model's cases. Each runs within the caller's transaction.</summary>
internal sealed class CaseTransaction(SqliteConnection connection, DateTimeOffset now)
{
    /// <returns>How many were new.</returns>
    public int Record(IReadOnlyList<Case> cases)
    {
        using var additions = CaseRowWriter.ForNewCases(connection);
        using var changes = CaseRowWriter.ForChanges(connection);
        var lastBefore = connection.Number("SELECT max(arrival) FROM cases");
        var added = 0;
        foreach (var arrived in cases)
        {
            if (additions.TryAdd(arrived))
            {
                added++;
            }
            else
            {
                var row = CaseRow.Find(connection, arrived.Id)!;
                changes.Replace(row, row.Case.Redelivered(arrived));
            }
        }

        if (connection.Number("SELECT 1 FROM early_outcomes LIMIT 1") > 0)
        {
            JoinEarlyOutcomes(changes, lastBefore);
        }

        return added;
    }

    public IReadOnlyList<OutcomeEffect> Apply(IReadOnlyList<CaseOutcome> outcomes, TimeSpan earlyLifetime)
    {
        using var changes = CaseRowWriter.ForChanges(connection);
        var effects = new OutcomeEffect[outcomes.Count];
        foreach (var ofCase in outcomes.Index().GroupBy(entry => entry.Item.Id))
        {
            var row = CaseRow.Find(connection, ofCase.Key);
            var history = new OutcomeHistory(row?.Case.Outcomes ?? ReadEarly(ofCase.Key), hasCase: row is not null);
            foreach (var (index, given) in ofCase)
            {
                effects[index] = history.Add(given.Outcome);
            }

            if (history.HasChanged && row is not null)
            {
                changes.Replace(row, row.Case.WithOutcomes(history.Outcomes, now));
            }
            else if (history.HasChanged)
            {
                WriteEarly(ofCase.Key, history.Outcomes, now + earlyLifetime);
            }
        }

        return effects;
    }

    public Case? Change(string id, Func<Case, Case> change)
    {
        if (CaseRow.Find(connection, id) is not { } row)
        {
            return null;
        }

        using var changes = CaseRowWriter.ForChanges(connection);
        var changed = change(row.Case);
        changes.Replace(row, changed);
        return changed;
    }

    /// <returns>How many cases expired, up to the limit.</returns>
    public int Expire(int limit) => connection.Execute(
        """
        UPDATE cases
        SET id = NULL, data = NULL, result = NULL, outcomes = NULL, claimed_by = NULL, claimed_until = NULL
        WHERE arrival IN (SELECT arrival FROM cases WHERE id IS NOT NULL AND label IS NULL AND expires <= ?1 LIMIT ?2)
        """,
        now.UtcTicks,
        limit);

    /// <summary>
    /// Deletes the outcomes that waited in vain, and the summaries of expired cases beyond the newest.
    /// </summary>
    /// <returns>How many rows went.</returns>
    public int Prune(int summariesKept)
    {
        var newestToGo =
            connection.Number("SELECT arrival FROM cases ORDER BY arrival DESC LIMIT 1 OFFSET ?1", summariesKept);
        return connection.Execute("DELETE FROM cases WHERE id IS NULL AND arrival <= ?1", newestToGo)
            + connection.Execute("DELETE FROM early_outcomes WHERE expires <= ?1", now.UtcTicks);
    }

    public bool Forget(string id) => connection.Execute("DELETE FROM cases WHERE id = ?1", id) + DeleteEarly(id) > 0;

    private void JoinEarlyOutcomes(CaseRowWriter changes, long lastBefore)
    {
        // CROSS JOIN fixes the order of the loops, so the cost follows the batch and not the outcomes that wait.
        const string Awaited = "SELECT cases.* FROM cases CROSS JOIN early_outcomes USING (id) WHERE arrival > ?1";
        foreach (var row in connection.Query(Awaited, CaseRow.Read, lastBefore))
        {
            changes.Replace(row, row.Case.WithOutcomes(ReadEarly(row.Case.Id), now));
            DeleteEarly(row.Case.Id);
        }
    }

    private IReadOnlyList<Outcome> ReadEarly(string id)
    {
        const string Sql = "SELECT outcomes FROM early_outcomes WHERE id = ?1";
        return CaseRow.ParseOutcomes(connection.Query(Sql, row => row.GetFieldValue<byte[]>(0), id).SingleOrDefault());
    }

    private void WriteEarly(string id, IReadOnlyList<Outcome> outcomes, DateTimeOffset expires)
    {
        var json = JsonSerializer.Serialize(outcomes, CaseJson.Default.Outcomes);
        connection.Execute("INSERT OR REPLACE INTO early_outcomes VALUES (?1, ?2, ?3)", id, json, expires.UtcTicks);
    }

    private int DeleteEarly(string id) => connection.Execute("DELETE FROM early_outcomes WHERE id = ?1", id);
}
