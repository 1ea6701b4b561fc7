using Microsoft.Data.Sqlite;

namespace Edge.Historian.Journal.Storage;

/// <summary>A connection that keeps its statements prepared. Parameters are $1, $2 and so on.</summary>
internal sealed class Database : IDisposable
{
    private readonly Dictionary<string, SqliteCommand> _commands = [];

    public Database(string dataSource, SqliteOpenMode mode)
    {
        var settings = new SqliteConnectionStringBuilder { DataSource = dataSource, Mode = mode, Pooling = false, DefaultTimeout = 5 };
        Connection = new SqliteConnection(settings.ToString());
        Connection.Open();
    }

    public SqliteConnection Connection { get; }

    /// <returns>The number of rows changed.</returns>
    public int Execute(string sql, params ReadOnlySpan<object?> values) => Bind(sql, values).ExecuteNonQuery();

    /// <summary>The first column of the first row, or null if there is none.</summary>
    public long? Number(string sql, params ReadOnlySpan<object?> values) => Bind(sql, values).ExecuteScalar() as long?;

    /// <summary>Yields the same reader at each row.</summary>
    public IEnumerable<SqliteDataReader> Rows(string sql, params object?[] values)
    {
        using var row = Bind(sql, values).ExecuteReader();
        while (row.Read())
        {
            yield return row;
        }
    }

    public void Dispose()
    {
        foreach (var command in _commands.Values)
        {
            command.Dispose();
        }

        Connection.Dispose();
    }

    private SqliteCommand Bind(string sql, ReadOnlySpan<object?> values)
    {
        if (!_commands.TryGetValue(sql, out var command))
        {
            _commands[sql] = command = Connection.CreateCommand();
            command.CommandText = sql;
            for (var i = 1; i <= values.Length; i++)
            {
                command.Parameters.Add(new SqliteParameter { ParameterName = $"${i}" });
            }
        }

        for (var i = 0; i < values.Length; i++)
        {
            command.Parameters[i].Value = values[i] ?? DBNull.Value;
        }

        return command;
    }
}
