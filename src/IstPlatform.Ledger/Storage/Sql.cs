using Npgsql;

namespace IstPlatform.Ledger.Storage;

/// <summary>One statement, with a <c>?</c> for each value as Marten takes it.</summary>
public sealed class Sql(string text, params object[] values)
{
    /// <summary>For a statement that takes as long as a review's size demands.</summary>
    internal const int SecondsForBulk = 600;

    /// <summary>How long the database may be silent. Null for the connection's own time-out.</summary>
    internal int? Seconds { get; init; }

    internal string Text => text;

    internal object[] Values => values;

    public NpgsqlCommand On(NpgsqlConnection connection)
    {
        var command = new NpgsqlCommand(string.Concat(text.Split('?').Select((part, i) => i == 0 ? part : $"${i}{part}")), connection);
        command.CommandTimeout = Seconds ?? command.CommandTimeout;
        foreach (var value in values)
        {
            command.Parameters.Add(new NpgsqlParameter { Value = value });
        }

        return command;
    }

    public async Task ExecuteAsync(NpgsqlConnection connection, CancellationToken cancellation = default)
    {
        await using var command = On(connection);
        await command.ExecuteNonQueryAsync(cancellation);
    }

    public async Task<List<T>> QueryAsync<T>(
        NpgsqlConnection connection, Func<NpgsqlDataReader, T> read, CancellationToken cancellation = default)
    {
        await using var command = On(connection);
        await using var rows = await command.ExecuteReaderAsync(cancellation);
        var found = new List<T>();
        while (await rows.ReadAsync(cancellation))
        {
            found.Add(read(rows));
        }

        return found;
    }
}
