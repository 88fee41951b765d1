using Google.Protobuf;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Storage;
using IstPlatform.Reports;
using IstPlatform.Server.Access;

namespace IstPlatform.Server.Web.Drafting;

/// <param name="Review">An id, or empty for a draft of a new review.</param>
internal sealed record ListedDraft(string Id, string Label, string Review, DateTime Edited);

/// <summary>Keeps drafts in the database, so that they outlast a session and every silo knows them. Only its owner finds a draft.</summary>
internal sealed class DraftStore(LedgerDatabase database, TimeProvider clock)
{
    private const int MostEdited = 20;

    /// <summary>One that holds nothing new is kept only for the sake of open tabs and the Back button.</summary>
    private const int MostUnedited = 10;

    /// <summary>A draft whose id is taken already is a repeat, and adds nothing.</summary>
    /// <exception cref="LedgerException">The caller has too many.</exception>
    public async Task AddAsync(Caller caller, Draft draft)
    {
        var others = new Sql("select count(*) from ist.drafts where owner = ? and edited and id <> ?", caller.Name, draft.Id);
        if ((await database.QueryAsync(others, row => row.GetInt64(0)))[0] >= MostEdited)
        {
            throw new LedgerException(LedgerError.LimitExceeded, $"you may have {MostEdited} drafts; run or discard one of them first");
        }

        await database.ExecuteAsync(new Sql("insert into ist.drafts values (?, ?, ?, ?, ?, 1, ?, ?) on conflict do nothing",
            draft.Id, caller.Name, draft.Review, Wording.Printable(draft.Label), draft.IsEdited, clock.GetUtcNow(),
            draft.Request.ToByteArray()));
        await database.ExecuteAsync(new Sql("""
            delete from ist.drafts
            where not edited and id in (select id from ist.drafts where owner = ? and not edited order by updated desc offset ?)
            """, caller.Name, MostUnedited));
    }

    /// <exception cref="LedgerException">The caller has no such draft.</exception>
    public async Task<Draft> GetAsync(Caller caller, string id) => (await ReadAsync(caller, id)).Draft;

    /// <summary>If another request changes the draft meanwhile, <paramref name="change"/> is applied again to what that left.</summary>
    public async Task<Draft> ChangeAsync(Caller caller, string id, Func<Draft, Task<Draft>> change)
    {
        const string Update = """
            update ist.drafts set review = ?, label = ?, edited = ?, request = ?, updated = ?, version = version + 1
            where id = ? and version = ? returning 1
            """;
        while (true)
        {
            var (before, version) = await ReadAsync(caller, id);
            var draft = await change(before);
            var sql = new Sql(Update,
                draft.Review, Wording.Printable(draft.Label), draft.IsEdited, draft.Request.ToByteArray(), clock.GetUtcNow(), id, version);
            if (await database.QueryAsync(sql, _ => 0) is [_])
            {
                return draft;
            }
        }
    }

    public Task RemoveAsync(Caller caller, string id) =>
        database.ExecuteAsync(new Sql("delete from ist.drafts where id = ? and owner = ?", Wording.Printable(id), caller.Name));

    /// <summary>Those that hold something new, with the latest edit first.</summary>
    /// <param name="review">An id, or empty for all.</param>
    public Task<List<ListedDraft>> ListAsync(Caller caller, string review) => database.QueryAsync(
        new Sql("select id, label, review, updated from ist.drafts where owner = ? and edited and ? in ('', review) order by 4 desc",
            caller.Name, review),
        row => new ListedDraft(row.GetString(0), row.GetString(1), row.GetString(2), row.GetDateTime(3)));

    private async Task<(Draft Draft, int Version)> ReadAsync(Caller caller, string id)
    {
        var found = await database.QueryAsync(
            new Sql("select review, label, request, edited, version from ist.drafts where id = ? and owner = ?",
                Wording.Printable(id), caller.Name),
            row => (new Draft(id, row.GetString(0), row.GetString(1), V1.StartRunRequest.Parser.ParseFrom(row.GetFieldValue<byte[]>(2)))
            {
                IsEdited = row.GetBoolean(3),
            }, row.GetInt32(4)));
        return found is [var only]
            ? only
            : throw new LedgerException(LedgerError.NotFound, "you have no such draft; it may have been discarded, or run some time ago");
    }
}
