using IstPlatform.Ledger.Custody;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Storage;
using IstPlatform.Models.Graph;
using IstPlatform.Studies;
using IstPlatform.Studies.Files;

namespace IstPlatform.Ledger.Reviews;

/// <summary>Finds reviews and reads them, with no silo. Every answer is current, and costs only the events added since the last.</summary>
public sealed class ReviewCatalog(LedgerDatabase database, LedgerReader reader)
{
    private readonly RecentItems<string, History<Review>> histories = new(64);
    private readonly RecentItems<(string Review, Digest Hash), Manifest> manifests = new(16);

    /// <summary>A review by its id, which has no revisions if it does not exist.</summary>
    public async Task<Review> ReadAsync(string id, CancellationToken cancellation = default)
    {
        var history = await reader.CatchUpAsync(histories.Find(id) ?? new History<Review>(Streams.Review(id)), cancellation);
        histories.Keep(id, history);
        return history.State;
    }

    public async Task<CustodyState> CustodyAsync(string id, CancellationToken cancellation = default) =>
        (await reader.CatchUpAsync(new History<CustodyState>(Streams.Custody(id)), cancellation)).State;

    /// <summary>A review by its id or name. Of several with one name it is the actor's own.</summary>
    /// <exception cref="LedgerException">Others own several reviews of that name.</exception>
    public async Task<Review?> FindAsync(string nameOrId, string actor, CancellationToken cancellation = default)
    {
        var found = nameOrId.Any(char.IsControl) ? [] : await database.QueryAsync(
            new Sql("select id, owner from ist.reviews where name = ? or id = ? order by id", nameOrId, nameOrId),
            row => (Id: row.GetString(0), Owner: row.GetString(1)), cancellation);
        return (found.Exists(each => each.Owner == actor) ? found.FindAll(each => each.Owner == actor) : found) switch
        {
            [] => null,
            [var only] => await ReadAsync(only.Id, cancellation),
            var several => throw LedgerException.Invalid("review",
                $"several reviews are named '{nameOrId}'; use an id: {string.Join(", ", several.Select(each => $"{each.Id} ({each.Owner})"))}"),
        };
    }

    /// <exception cref="LedgerException">There is no such review.</exception>
    public async Task<Review> GetAsync(string nameOrId, string actor, CancellationToken cancellation = default)
    {
        if (await FindAsync(nameOrId, actor, cancellation) is { } review)
        {
            return review;
        }

        var known = await ListAsync(("", ""), 1000, cancellation);
        throw new LedgerException(LedgerError.NotFound, Suggestion.Unknown("review", nameOrId, known.Select(each => each.Name)));
    }

    public Task<List<(string Name, string Id)>> ListAsync((string Name, string Id) after, int most, CancellationToken cancellation = default) =>
        database.QueryAsync(new Sql("select name, id from ist.reviews where (name, id) > (?, ?) order by name, id limit ?", after.Name, after.Id, most),
            row => (row.GetString(0), row.GetString(1)), cancellation);

    /// <summary>The id of the review that has an operation, or null.</summary>
    public async Task<string?> ReviewOfOperationAsync(string operation, CancellationToken cancellation = default) => operation.Any(char.IsControl)
        ? null
        : (await database.QueryAsync(new Sql("select review from ist.operations where id = ?", operation), row => row.GetString(0), cancellation))
            .SingleOrDefault();

    /// <summary>Newest first.</summary>
    /// <param name="review">An id, or empty for every review.</param>
    /// <param name="after">The id of the last operation of the page before, or empty.</param>
    public Task<List<(string Id, string Review)>> ListOperationsAsync(string review, string after, int most, CancellationToken cancellation = default) =>
        database.QueryAsync(
            new Sql("""
                select id, review from ist.operations
                where (? = '' or review = ?) and (? = '' or (started, id) < (select started, id from ist.operations where id = ?))
                order by started desc, id desc limit ?
                """, review, review, after, after, most),
            row => (row.GetString(0), row.GetString(1)), cancellation);

    public async Task<Manifest> ManifestAsync(string review, Digest hash, CancellationToken cancellation = default) =>
        manifests.Find((review, hash)) ?? manifests.Keep((review, hash), Manifest.Parse(await reader.ArtifactAsync(review, hash, cancellation)));

    public async Task<StudyFiles> FilesAsync(string review, Revision revision, CancellationToken cancellation = default)
    {
        var contents = await reader.ArtifactsAsync(review, revision.Recorded.Files.Select(file => file.Content), cancellation);
        return new StudyFiles(revision.Recorded.Files.Select(file => KeyValuePair.Create(file.Path, contents[file.Content])));
    }
}
