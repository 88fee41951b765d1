using Google.Protobuf.WellKnownTypes;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Storage;
using Npgsql;

namespace IstPlatform.Server.Access;

/// <summary>Bearer tokens, of which the database holds only hashes.</summary>
public sealed class Tokens(LedgerDatabase database)
{
    private const string FirstName = "admin";
    private const string Columns = "id, name, admin, created, revoked";

    /// <summary>Makes a token with no running server. It cannot be read again.</summary>
    /// <exception cref="IOException">The name is not allowed, or the database cannot be used.</exception>
    public static Task<string> CreateAsync(string connectionString, string name, bool admin, CancellationToken cancellation = default) =>
        OnAsync(connectionString, async tokens => (await tokens.CreateAsync(name, admin, cancellation)).Secret);

    /// <summary>
    /// Makes an administrator's token if there has never been one, or else gives null. Of servers that race, one gets it.
    /// </summary>
    /// <exception cref="IOException">The database cannot be used.</exception>
    public static Task<string?> CreateFirstAsync(string connectionString, CancellationToken cancellation = default) =>
        OnAsync(connectionString, tokens => tokens.CreateFirstAsync(cancellation));

    internal async Task<V1.Token> CreateAsync(string name, bool admin, CancellationToken cancellation)
    {
        if (!Caller.IsName(name) || name.StartsWith(OpenIdProvider.Prefix, StringComparison.OrdinalIgnoreCase))
        {
            throw LedgerException.Invalid("name",
                $"a token's name must have 1 to {Caller.LongestName} characters, with no control character, no space at either end "
                + $"and no '{OpenIdProvider.Prefix}' at the start");
        }

        var (id, secret) = Draw();
        var sql = new Sql($"insert into ist.tokens (id, hash, name, admin) values (?, ?, ?, ?) returning {Columns}",
            id, Secrets.Hash(secret), name, admin);
        return new V1.Token((await database.QueryAsync(sql, Read, cancellation)).Single()) { Secret = secret };
    }

    /// <summary>Oldest first, revoked ones included.</summary>
    /// <param name="after">The id of the last token of the page before, or empty.</param>
    internal Task<List<V1.Token>> ListAsync(string after, int most, CancellationToken cancellation) => database.QueryAsync(
        new Sql($"""
            select {Columns} from ist.tokens where ? = '' or (created, id) > (select created, id from ist.tokens where id = ?)
            order by created, id limit ?
            """, after, after, most),
        Read, cancellation);

    /// <summary>Revokes the token with an id, or every token of a name.</summary>
    internal async Task<List<V1.Token>> RevokeAsync(string idOrName, CancellationToken cancellation)
    {
        var sql = new Sql($"update ist.tokens set revoked = coalesce(revoked, now()) where id = ? or name = ? returning {Columns}",
            idOrName, idOrName);
        return Caller.IsName(idOrName) && await database.QueryAsync(sql, Read, cancellation) is [_, ..] revoked
            ? revoked
            : throw new LedgerException(LedgerError.NotFound, $"no token has the id or name '{idOrName}'");
    }

    internal async Task<Credential?> FindAsync(byte[] hash, CancellationToken cancellation)
    {
        var found = await database.QueryAsync(new Sql("select name, admin from ist.tokens where hash = ? and revoked is null", hash),
            row => new Credential(new Caller(row.GetString(0), row.GetBoolean(1))) { Token = hash }, cancellation);
        return found.SingleOrDefault();
    }

    private static (string Id, string Secret) Draw() => (Guid.NewGuid().ToString("N")[..12], $"ist_{Secrets.New()}");

    private static V1.Token Read(NpgsqlDataReader row) => new()
    {
        Id = row.GetString(0),
        Name = row.GetString(1),
        Admin = row.GetBoolean(2),
        CreateTime = row.GetDateTime(3).ToTimestamp(),
        RevokeTime = row.IsDBNull(4) ? null : row.GetDateTime(4).ToTimestamp(),
    };

    private static async Task<T> OnAsync<T>(string connectionString, Func<Tokens, Task<T>> use)
    {
        try
        {
            await using var database = new LedgerDatabase(connectionString);
            return await use(new Tokens(database));
        }
        catch (LedgerException error)
        {
            throw new IOException(error.Message, error);
        }
    }

    private async Task<string?> CreateFirstAsync(CancellationToken cancellation)
    {
        var (id, secret) = Draw();
        var sql = new Sql("""
            insert into ist.tokens (id, hash, name, admin, first) select ?, ?, ?, true, true
            where not exists (select from ist.tokens where admin) on conflict do nothing returning id
            """, id, Secrets.Hash(secret), FirstName);
        return await database.QueryAsync(sql, _ => secret, cancellation) is [var made] ? made : null;
    }
}
