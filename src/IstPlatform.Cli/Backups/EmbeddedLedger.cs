using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Connections;
using IstPlatform.Cli.Output;
using IstPlatform.Cli.Reviews;
using IstPlatform.Embedded;
using Npgsql;

namespace IstPlatform.Cli.Backups;

/// <summary>What the commands that copy a data folder's whole ledger have in common.</summary>
internal static class EmbeddedLedger
{
    public const string DamagedFlag = "--allow-damaged";
    public const string DamagedHelp = "Go on even if a review fails verification.";

    /// <exception cref="CommandException">Another database is named, or the folder holds none and must.</exception>
    public static Destination Choose(Invocation call, bool mustExist) => Destination.Choose(call, local: true) switch
    {
        { Database: not null } => throw CommandException.BadInput(
            "This command works on the embedded database: name its folder with --data. Any other takes PostgreSQL's own tools."),
        { DataFolder: var path } when mustExist && !DataFolder.HoldsDatabase(path) =>
            throw CommandException.BadInput($"There is no ledger in '{path}'."),
        var destination => destination,
    };

    /// <summary>Waits for other commands to leave the folder.</summary>
    /// <exception cref="CommandException">It is being served.</exception>
    public static async Task<DataFolder> OwnAsync(Destination destination, CancellationToken cancellation)
    {
        var (folder, visit) = await SharedFolder.EnterAsync(destination.DataFolder, host => host.Serving, cancellation);
        await using (visit)
        {
            return folder ?? throw CommandException.BadInput(
                $"'{destination.DataFolder}' is served by process {visit!.Host.ProcessId}. Stop that first.");
        }
    }

    /// <summary>Verifies every review of a new cluster, and gives the number that are intact and the number that are not.</summary>
    /// <exception cref="CommandException">One fails, and that is not allowed.</exception>
    public static async Task<(int Intact, int Damaged)> VerifyAsync(
        Destination destination, NewCluster cluster, bool allowDamaged, CancellationToken cancellation)
    {
        await using var own = await OwnServer.StartAsync(
            destination with { Database = cluster.ConnectionString }, null, options => options, cancellation);
        using var client = own.Server.Connect();
        var (reviews, damaged) = (await ReviewsCommand.ListAsync(client, cancellation), 0);
        foreach (var review in reviews)
        {
            Messages.Line($"Verifying {review.Name}");
            var found = await client.Audit.VerifyReviewAsync(new() { Review = review.Id }, cancellationToken: cancellation);
            if (!found.Intact)
            {
                Messages.Line($"Review {review.Name} FAILED verification: {found.Problems[0]}");
                damaged++;
            }
        }

        return damaged == 0 || allowDamaged ? (reviews.Count - damaged, damaged) : throw CommandException.Failed(
            $"Nothing was changed, as {Words.Count(damaged, "review")} failed verification. {DamagedFlag} takes the ledger as it is.");
    }

    /// <summary>Each table's name, number of rows and a sum of their hashes, which does not depend on their order.</summary>
    public static async Task<List<string>> FingerprintAsync(string connectionString, CancellationToken cancellation)
    {
        await using var source = NpgsqlDataSource.Create(EmbeddedPostgres.ForUpkeep(connectionString));
        var prints = new List<string>();
        foreach (var table in await ColumnAsync("select format('ist.%I', tablename) from pg_tables where schemaname = 'ist' order by 1"))
        {
            prints.AddRange((await ColumnAsync($"""
                select concat(count(*), ' ', sum(('x' || left(encode(sha256(convert_to(t::text, 'UTF8')), 'hex'), 16))::bit(64)::bigint))
                from {table} t
                """)).Select(print => $"{table} {print}"));
        }

        return prints;

        async Task<List<string>> ColumnAsync(string query)
        {
            await using var connection = await source.OpenConnectionAsync(cancellation);
            return await new Ledger.Storage.Sql(query).QueryAsync(connection, row => row.GetString(0), cancellation);
        }
    }

    /// <summary>Says how a command that put a new cluster in place has ended.</summary>
    public static ExitCode Report(Invocation call, string done, int postgres, (int Intact, int Damaged) reviews, string? kept)
    {
        call.Out.Answer(
            () =>
            {
                call.Out.Line($"{done} Verified: {Words.Count(reviews.Intact, "review")} intact, {reviews.Damaged} damaged.");
                if (kept is not null)
                {
                    call.Out.Line($"The database as it was is in {kept}. Delete that when you no longer want it.");
                }
            },
            ("postgres", postgres), ("intact", reviews.Intact), ("damaged", reviews.Damaged), ("kept", kept));
        return ExitCode.Done;
    }
}
