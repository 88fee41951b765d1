namespace IstPlatform.Server.Access;

/// <summary>Bearer tokens, of which the database holds only hashes. These methods need no running server.</summary>
public static class Tokens
{
    /// <summary>Makes a token whose holder acts under a name. The token cannot be read again.</summary>
    /// <exception cref="ArgumentException">The name is empty, too long or holds a control character.</exception>
    public static Task<string> CreateAsync(string connectionString, string name, bool admin, CancellationToken cancellation = default) =>
        throw new NotSupportedException("Tokens are not built yet.");

    /// <summary>Whether any token has been made.</summary>
    public static Task<bool> AnyAsync(string connectionString, CancellationToken cancellation = default) =>
        throw new NotSupportedException("Tokens are not built yet.");
}
