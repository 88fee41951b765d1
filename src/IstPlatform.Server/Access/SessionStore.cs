using IstPlatform.Ledger.Storage;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;

namespace IstPlatform.Server.Access;

/// <summary>
/// Keeps sessions in the database, so that every silo knows them and each can be ended. A row holds only the hash of the secret in its
/// cookie, so a dump of the database signs nobody in, although it holds the <see cref="BrowserKeys"/>.
/// </summary>
internal sealed class SessionStore(LedgerDatabase database, Credentials credentials, TimeProvider clock) : ITicketStore
{
    public async Task<string> StoreAsync(AuthenticationTicket ticket)
    {
        var (secret, credential, longest) = (Secrets.New(), Credential.Of(ticket.Principal), ticket.Properties.ExpiresUtc!.Value);
        await database.ExecuteAsync(new Sql("delete from ist.sessions where expires < ?", clock.GetUtcNow()));
        await database.ExecuteAsync(new Sql("insert into ist.sessions values (?, ?, ?, ?, ?, ?)",
            Secrets.Hash(secret), credential.Caller.Name, credential.Caller.IsAdmin, credential.Token,
            credential.Expires < longest ? credential.Expires.Value : longest, credential.ProviderKey));
        return secret;
    }

    public async Task<AuthenticationTicket?> RetrieveAsync(string key)
    {
        var sql = new Sql("select name, admin, token, provider_key, expires from ist.sessions where hash = ?", Secrets.Hash(key));
        var found = await database.QueryAsync(sql, row => new Credential(new Caller(row.GetString(0), row.GetBoolean(1)))
        {
            Token = row.GetFieldValue<byte[]>(2),
            ProviderKey = row.GetFieldValue<byte[]>(3),
            Expires = row.GetFieldValue<DateTimeOffset>(4),
        });
        return found is [var credential] && !await credentials.IsWithdrawnAsync(credential, CancellationToken.None)
            ? new(credential.ToPrincipal(BrowserSetup.Scheme), new() { ExpiresUtc = credential.Expires }, BrowserSetup.Scheme)
            : null;
    }

    public Task RemoveAsync(string key) => database.ExecuteAsync(new Sql("delete from ist.sessions where hash = ?", Secrets.Hash(key)));

    public Task RenewAsync(string key, AuthenticationTicket ticket) =>
        throw new NotSupportedException("A session is never prolonged, and never passes to another caller.");
}
