using Microsoft.Data.Sqlite;

namespace ServerlessML.Pipeline.Cases.Sqlite;

/// <summary>Runs SQL whose values are the parameters <c>?1</c>, <c>?2</c> and so on.</summary>
internal static class SqliteCommands
{
    /// <returns>How many rows changed.</returns>
    public static int Execute(this SqliteConnection connection, string sql, params ReadOnlySpan<object> values)
    {
        using var command = Prepare(connection, sql, values);
        return command.ExecuteNonQuery();
    }

    /// <returns>The first value of the first row, or 0 when there is none.</returns>
    public static long Number(this SqliteConnection connection, string sql, params ReadOnlySpan<object> values)
    {
        using var command = Prepare(connection, sql, values);
        return command.ExecuteScalar() as long? ?? 0;
    }

    public static List<T> Query<T>(
        this SqliteConnection connection,
        string sql,
        Func<SqliteDataReader, T> read,
        params ReadOnlySpan<object> values)
    {
        using var command = Prepare(connection, sql, values);
        using var reader = command.ExecuteReader();
        List<T> rows = [];
        while (reader.Read())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    private static SqliteCommand Prepare(SqliteConnection connection, string sql, ReadOnlySpan<object> values)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        for (var index = 0; index < values.Length; index++)
        {
            command.Parameters.AddWithValue($"?{index + 1}", values[index]);
        }

        return command;
    }
}
