using IstPlatform.Ledger;
using IstPlatform.Ledger.Custody;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;
using IstPlatform.Server.Api;

namespace IstPlatform.Server.Access;

/// <summary>A review that a caller may read, with their role in it.</summary>
internal sealed record AccessibleReview(string Id, string Name, string Owner, bool Imported, Role Role);

/// <summary>
/// The one way from what a caller names to a review. The query tables find reviews, and their events alone say who may read them.
/// One that the caller may not read gives exactly the answer of one that does not exist.
/// </summary>
/// <remarks>Methods throw a <see cref="LedgerException"/>: not found, or not allowed for a reader who lacks the role.</remarks>
internal sealed class ReviewAccess(LedgerDatabase database, ReviewCatalog catalog)
{
    public async Task<Review> GetAsync(Caller caller, string nameOrId, Role role, CancellationToken cancellation) =>
        await catalog.ReadAsync(await IdOfAsync(caller, nameOrId, role, cancellation), cancellation);

    /// <summary>
    /// An id comes before a name. Of several with one name it is the caller's own, and of those the one made here. Null where the caller
    /// can read no such review.
    /// </summary>
    /// <param name="advice">Ends the message of a refusal.</param>
    public async Task<AccessibleReview?> FindAsync(Caller caller, string nameOrId, Role role, string advice, CancellationToken cancellation)
    {
        var found = nameOrId.Any(char.IsControl)
            ? []
            : await ReadableAsync(caller, "name = ? or id = ?", [nameOrId, nameOrId], cancellation);
        var nearest = found.GroupBy(each => (each.Id != nameOrId, each.Owner != caller.Name, each.Owner == caller.Name && each.Imported))
            .MinBy(group => group.Key)?.ToList();
        return nearest switch
        {
            null => null,
            [var only] => Require(only, role, advice),
            _ => throw LedgerException.Invalid("review",
                $"several reviews are named '{nameOrId}'; use an id: "
                + $"{string.Join(", ", nearest.Select(each => $"{each.Id} ({each.Owner})"))}{advice}"),
        };
    }

    /// <summary>Reads no event, and so works on a damaged review too.</summary>
    public async Task<string> IdOfAsync(Caller caller, string nameOrId, Role role, CancellationToken cancellation) =>
        (await FindAsync(caller, nameOrId, role, "", cancellation) ?? throw await UnknownAsync(caller, nameOrId, cancellation)).Id;

    public async Task<LedgerException> UnknownAsync(Caller caller, string nameOrId, CancellationToken cancellation)
    {
        var known = await ListAsync(caller, ("", ""), 1000, cancellation);
        return new LedgerException(LedgerError.NotFound, Suggestion.Unknown("review", nameOrId, known.Select(each => each.Name)));
    }

    public async Task<List<(string Name, string Id)>> ListAsync(
        Caller caller, (string Name, string Id) after, int most, CancellationToken cancellation) => await database.QueryAsync(
        new Sql("select name, id from ist.reviews where (? or id = any(?)) and (name, id) > (?, ?) order by name, id limit ?",
            caller.IsAdmin, await SharedWithAsync(caller, cancellation), after.Name, after.Id, most),
        row => (row.GetString(0), row.GetString(1)), cancellation);

    /// <summary>Newest first. Those of a review whose history cannot be read are left out, so that it spoils no list of others.</summary>
    /// <param name="review">An id, or empty for every review.</param>
    /// <param name="after">The id of the last operation of the page before, or empty.</param>
    public async Task<List<(string Id, string Review)>> ListOperationsAsync(
        Caller caller, string review, string after, int most, CancellationToken cancellation)
    {
        const string Query = """
            with listed as not materialized (select * from ist.operations where ? or review = any(?))
            select id, review from listed
            where (? = '' or review = ?) and review <> all(?)
            and (? = '' or (started, id) < (select started, id from listed where id = ?))
            order by started desc, id desc limit ?
            """;
        var (shared, leftOut) = (await SharedWithAsync(caller, cancellation), new List<string>());
        while (true)
        {
            var found = await database.QueryAsync(
                new Sql(Query, caller.IsAdmin, shared, review, review, leftOut.ToArray(), after, after, most),
                row => (Id: row.GetString(0), Review: row.GetString(1)), cancellation);
            var faulty = review.Length > 0 ? [] : await FaultyAsync(found.Select(each => each.Review).Distinct(), cancellation);
            if (faulty.Count == 0)
            {
                return found;
            }

            leftOut.AddRange(faulty);
        }
    }

    /// <param name="review">The id of the operation's review.</param>
    public async Task RequireOperationAsync(Caller caller, string operation, string review, Role role, CancellationToken cancellation)
    {
        var found = await ReadableAsync(caller, "id = ?", [review], cancellation);
        Require(found.SingleOrDefault() ?? throw new LedgerException(LedgerError.NotFound, $"there is no operation '{operation}'"), role);
    }

    /// <summary>The review that has a result, and the key of the step whose output holds it. Any role will do.</summary>
    public async Task<(Review Review, Digest Key)> ResultAsync(Caller caller, ResultId id, CancellationToken cancellation)
    {
        var found = await database.QueryAsync(new Sql("select review, key from ist.results where id = ?", id.Stem),
            row => (Review: row.GetString(0), Key: new Digest(row.GetFieldValue<byte[]>(1))), cancellation);
        var readable = await ReadableAsync(caller, "id = any(?)", [found.Select(each => each.Review).ToArray()], cancellation);
        return found.FindAll(each => readable.Exists(review => review.Id == each.Review)) is [var first, ..]
            ? (await catalog.ReadAsync(first.Review, cancellation), first.Key)
            : throw new LedgerException(
                LedgerError.NotFound, $"there is no result '{id}'; `ist results REVIEW --format csv` lists the ids");
    }

    /// <summary>A review that the caller may read, with what this ledger and this caller add to it.</summary>
    public async Task<V1.Review> DescribeAsync(Caller caller, Review review, CancellationToken cancellation)
    {
        var message = WithHolding(Messages.Of(review), await HeldAsync(caller, review.Id, cancellation));
        message.NotReplayedHere = message.Imported && (await catalog.CustodyAsync(review.Id, cancellation)).AwaitsReplay;
        return message;
    }

    /// <summary>As <see cref="DescribeAsync"/>, but a review whose history cannot be read is given with its fault.</summary>
    public async Task<V1.Review> SummariseAsync(Caller caller, string id, CancellationToken cancellation)
    {
        if (await catalog.FaultAsync(id, cancellation) is not { } fault)
        {
            return await DescribeAsync(caller, await catalog.ReadAsync(id, cancellation), cancellation);
        }

        var held = await HeldAsync(caller, id, cancellation);
        return WithHolding(new V1.Review { Id = id, Name = held.Name, Problem = fault }, held);
    }

    private static V1.Review WithHolding(V1.Review review, AccessibleReview held) =>
        new(review) { Owner = held.Owner, Role = (V1.Role)(held.Role + 1), Imported = held.Imported };

    private static AccessibleReview Require(AccessibleReview review, Role role, string advice = "") =>
        review.Role >= role ? review : throw new LedgerException(
        LedgerError.NotAllowed,
        $"that needs the role {role.ToString().ToLowerInvariant()} in review '{review.Name}', and yours is "
        + $"{review.Role.ToString().ToLowerInvariant()}; the review belongs to {review.Owner}, who can grant it{advice}");

    private async Task<List<string>> FaultyAsync(IEnumerable<string> reviews, CancellationToken cancellation)
    {
        var faulty = new List<string>();
        foreach (var review in reviews)
        {
            if (await catalog.FaultAsync(review, cancellation) is not null)
            {
                faulty.Add(review);
            }
        }

        return faulty;
    }

    private async Task<AccessibleReview> HeldAsync(Caller caller, string id, CancellationToken cancellation) =>
        (await ReadableAsync(caller, "id = ?", [id], cancellation)).SingleOrDefault()
        ?? throw new LedgerException(LedgerError.NotFound, $"unknown review '{id}'");

    /// <summary>The ids for a caller's lists. An administrator's lists hold every review, and need none.</summary>
    private async Task<string[]> SharedWithAsync(Caller caller, CancellationToken cancellation)
    {
        const string Indexed = "owner = ? or id in (select review from ist.grants where principal = ?)";
        var readable = caller.IsAdmin ? [] : await ReadableAsync(caller, Indexed, [caller.Name, caller.Name], cancellation);
        return [.. readable.Select(each => each.Id)];
    }

    private async Task<List<AccessibleReview>> ReadableAsync(
        Caller caller, string condition, object[] values, CancellationToken cancellation)
    {
        var rows = await database.QueryAsync(
            new Sql($"select id, name, owner, imported from ist.reviews where {condition} order by id", values),
            row => (Id: row.GetString(0), Name: row.GetString(1), Owner: row.GetString(2), Imported: row.GetBoolean(3)), cancellation);
        var holdings = rows.Count == 0 ? [] : await Holding.ReadAsync(database, rows.ConvertAll(row => row.Id), cancellation);

        // Where the events are damaged no grant counts, and the owner can still verify the review and learn why.
        return
        [
            .. from row in rows
               let holding = holdings.GetValueOrDefault(row.Id)
               let role = caller.IsAdmin ? Role.Steward : (holding ?? new Holding(row.Name, row.Owner, new())).RoleOf(caller.Name)
               where role is not null
               select new AccessibleReview(row.Id, row.Name, holding?.Owner ?? row.Owner,
                   holding is null ? row.Imported : holding.Custody.Imported is not null, role.Value),
        ];
    }
}
