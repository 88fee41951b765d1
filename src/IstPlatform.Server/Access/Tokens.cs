using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Storage;

namespace IstPlatform.Server.Access;

/// <summary>Bearer tokens, of which the database holds only hashes. These methods need no running server.</summary>
public static class Tokens
{
    private const int LongestName = 100;

    /// <summary>Makes a token whose holder acts under a name. The token cannot be read again.</summary>
    /// <exception cref="ArgumentException">The name is empty, too long or holds a control character.</exception>
    /// <exception cref="IOException">The database cannot be used.</exception>
    public static async Task<string> CreateAsync(string connectionString, string name, bool admin, CancellationToken cancellation = default)
    {
        if (string.IsNullOrWhiteSpace(name) || name.Length > LongestName || name.Any(char.IsControl))
        {
            throw new ArgumentException($"a token's name must have 1 to {LongestName} characters, none of them a control character");
        }

        var token = $"ist_{Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32))}";
        await QueryAsync(connectionString, new Sql("insert into ist.tokens (hash, name, admin) values (?, ?, ?)", Hash(token), name, admin), cancellation);
        return token;
    }

    /// <summary>Whether any token has been made.</summary>
    /// <exception cref="IOException">The database cannot be used.</exception>
    public static async Task<bool> AnyAsync(string connectionString, CancellationToken cancellation = default) =>
        await QueryAsync(connectionString, new Sql("select 1 from ist.tokens limit 1"), cancellation) > 0;

    internal static async Task<Caller?> FindHolderAsync(LedgerDatabase database, string token, CancellationToken cancellation) =>
        (await database.QueryAsync(new Sql("select name, admin from ist.tokens where hash = ?", Hash(token)),
            row => new Caller(row.GetString(0), row.GetBoolean(1)), cancellation)).SingleOrDefault();

    // A token has 256 random bits, so a fast hash is as hard to reverse as a slow one.
    private static byte[] Hash(string token) => SHA256.HashData(Encoding.UTF8.GetBytes(token));

    private static async Task<int> QueryAsync(string connectionString, Sql sql, CancellationToken cancellation)
    {
        try
        {
            await using var database = new LedgerDatabase(connectionString);
            return (await database.QueryAsync(sql, _ => 0, cancellation)).Count;
        }
        catch (LedgerException error)
        {
            throw new IOException(error.Message, error);
        }
    }
}
