using System.IO.Compression;
using System.Text.RegularExpressions;
using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Storage;
using Npgsql;

namespace IstPlatform.Ledger.Tests;

/// <summary>Upgrades of the database that release 0.1.0 left in tests/fixtures/format-1.</summary>
public sealed class MigrationTests
{
    /// <summary>One line for each thing in the schema. Marten gives one column the time of its own making as a default.</summary>
    private const string Description = """
        select relname || ' ' || relkind::text || relpersistence::text || ' ' || coalesce(pg_get_viewdef(oid), pg_get_indexdef(oid), '')
          from pg_class where relnamespace = 'ist'::regnamespace
        union all select concat_ws(' ', relname, attname, format_type(atttypid, atttypmod), attcollation::regcollation, attnotnull,
            attstorage, regexp_replace(pg_get_expr(adbin, adrelid), '^''\d{4}-.*', 'a time'))
          from pg_attribute join pg_class c on c.oid = attrelid left join pg_attrdef on (adrelid, adnum) = (attrelid, attnum)
          where relnamespace = 'ist'::regnamespace and attnum > 0 and not attisdropped
        union all select conname || ' ' || pg_get_constraintdef(oid) from pg_constraint where connamespace = 'ist'::regnamespace
        union all select tgname || ' ' || pg_get_triggerdef(oid) from pg_trigger where not tgisinternal
        union all select proname || ' ' || pg_get_functiondef(oid) from pg_proc where pronamespace = 'ist'::regnamespace
        union all select 'version ' || version from ist.schema_version
        """;

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public void Steps_are_numbered_from_one_with_no_gap_and_no_repeat() =>
        Assert.Equal(Enumerable.Range(1, Migrations.All.Count), Migrations.All.Select(step => step.Version));

    [Fact]
    public async Task An_upgraded_database_has_the_schema_of_a_new_one_and_that_includes_the_tables_of_Marten()
    {
        var (old, fresh) = (await RestoreAsync(), await TestDatabase.CreateAsync());
        await OpenAsync(old);
        await OpenAsync(fresh);

        var (upgraded, made) = (await DescribeAsync(old), await DescribeAsync(fresh));

        Assert.Contains(made, line => line.StartsWith("mt_quick_append_events", StringComparison.Ordinal));
        Assert.True(upgraded.SequenceEqual(made), $"""
            A new database differs from an upgraded one. If the lines below name mt_ objects, then this version of Marten has
            changed its schema. Add the next numbered file to src/IstPlatform.Ledger/Storage/Migrations, with SQL that makes that change and
            does nothing where it is there already. Keep the columns of the view ist.stream_rows as they are. Otherwise a released
            step was edited: put it back, and add a new step.
            Only in the new database:
            {string.Join('\n', made.Except(upgraded))}
            Only in the upgraded database:
            {string.Join('\n', upgraded.Except(made))}
            """);
    }

    [Fact]
    public async Task A_step_that_fails_undoes_the_steps_before_it()
    {
        var old = await RestoreAsync();
        var before = await DescribeAsync(old);
        await using var connection = await ConnectAsync(old);
        Migration failing = new(Migrations.All.Count + 1, () => "drop table ist.grants; select 1 / 0");

        var error = await Assert.ThrowsAsync<LedgerException>(() => Migrations.ApplyAsync(connection, [.. Migrations.All, failing]));

        Assert.Contains("a step failed (division by zero); nothing was changed", error.Message);
        Assert.Equal(before, await DescribeAsync(old));
        await OpenAsync(old);
    }

    [Fact]
    public async Task Of_two_that_find_the_database_old_only_one_upgrades_it()
    {
        var old = await RestoreAsync();
        await using var blocker = await ConnectAsync(old);
        await new Sql("select pg_advisory_lock(x'49535400'::bigint)").ExecuteAsync(blocker, Stop);

        var both = Task.WhenAll(OpenAsync(old), OpenAsync(old));
        const string Waiting = """
            select 'x' from pg_locks join pg_database d on d.oid = database where datname = current_database() and not granted
            """;
        while (!both.IsCompleted && (await RunAsync(old, Waiting)).Count < 2)
        {
            await Task.Delay(20, Stop);
        }

        Assert.False(both.IsCompleted);
        await blocker.CloseAsync();
        await both;
        Assert.Equal(
            Migrations.All.Select(step => $"{step.Version}"),
            await RunAsync(old, "select version::text from ist.schema_version order by schema_version.version"));
    }

    [Fact]
    public async Task A_role_that_may_only_read_is_told_what_to_do_and_reads_once_that_is_done()
    {
        var old = await RestoreAsync();
        await RunAsync(old, "create role reader; grant usage on schema ist to reader; grant select on all tables in schema ist to reader");
        var review = (await RunAsync(old, "select id from ist.reviews"))[0];
        var events = (await RunAsync(old, $"select 'x' from ist.mt_events where stream_id like '{review}%'")).Count;
        await using var reader = new LedgerDatabase($"{old};Options=-c role=reader");

        var refusal = await Assert.ThrowsAsync<LedgerException>(reader.PrepareAsync);
        await OpenAsync(old);

        Assert.Matches("has format 1, .* may not change it .* as the role that owns it", refusal.Message);
        Assert.Equal(events, (await LedgerSnapshot.TakeAsync(reader, review, Stop)).Stored.Values.Sum(stream => stream.Rows.Count));
        var write = await Assert.ThrowsAsync<LedgerException>(() => QueryTables.RebuildAsync(reader, Stop));
        Assert.Contains("does not let this role do that", write.Message);
    }

    [Fact]
    public async Task What_an_administrator_adds_belongs_to_the_owner_of_the_ledger()
    {
        var database = await TestDatabase.CreateAsync();
        var name = new NpgsqlConnectionStringBuilder(database).Database;
        await RunAsync(database, $"create role keeper; alter database {name} owner to keeper");
        await using var connection = await ConnectAsync($"{database};Options=-c role=keeper");
        await Migrations.ApplyAsync(connection, [Migrations.All[0]]);

        await OpenAsync(database);

        const string Owners = "select distinct relowner::regrole::text from pg_class where relnamespace = 'ist'::regnamespace";
        Assert.Equal(["keeper"], await RunAsync(database, Owners));
    }

    [Theory]
    [InlineData("not is_head and stream = 'a' and version > 1 order by version", "pk_mt_events_stream_and_version")]
    [InlineData("not is_head and stream = any('{a,b}'::text[])", "pk_mt_events_stream_and_version")]
    [InlineData("not is_head and (stream, version) > ('a'::text, 1) order by stream, version limit 5", "pk_mt_events_stream_and_version")]
    [InlineData("is_head and stream = 'a'", "pkey_mt_streams_id")]
    public async Task A_query_of_the_view_reads_one_table_by_its_index(string condition, string index)
    {
        var old = await RestoreAsync();
        await OpenAsync(old);

        // The fixture is so small that reading all of it would be cheapest.
        var plan = string.Join('\n', await RunAsync(
            old, $"set enable_seqscan = off; set enable_bitmapscan = off; explain select * from ist.stream_rows where {condition}"));

        Assert.Matches($@"Scan using {index} .*\s+Index Cond", plan);
        Assert.Single(Regex.Matches(plan, "Scan|Sort"));
    }

    [Fact]
    public void No_code_names_a_table_of_Marten() => Assert.DoesNotContain(
        Directory.EnumerateFiles(Path.Combine(Repository.Root, "src"), "*.cs", SearchOption.AllDirectories),
        file => File.ReadAllText(file).Contains("ist.mt_", StringComparison.Ordinal));

    private static async Task<string> RestoreAsync()
    {
        var (database, path) = (await TestDatabase.CreateAsync(), Path.Combine(Repository.Root, "tests/fixtures/format-1/database.sql.gz"));
        using var dump = new StreamReader(new GZipStream(File.OpenRead(path), CompressionMode.Decompress));
        await using var connection = await ConnectAsync(database);
        await using var command = new NpgsqlCommand(await dump.ReadToEndAsync(Stop), connection);
        await command.ExecuteNonQueryAsync(Stop);
        return database;
    }

    private static async Task OpenAsync(string database)
    {
        await using var ledger = new LedgerDatabase(database);
        await ledger.PrepareAsync();
    }

    private static async Task<string[]> DescribeAsync(string database) =>
        [.. (await RunAsync(database, Description)).Order(StringComparer.Ordinal)];

    private static async Task<NpgsqlConnection> ConnectAsync(string database)
    {
        var connection = new NpgsqlConnection($"{database};Pooling=false");
        await connection.OpenAsync(Stop);
        return connection;
    }

    private static async Task<List<string>> RunAsync(string database, string script)
    {
        await using var connection = await ConnectAsync(database);
        await using var command = new NpgsqlCommand(script, connection);
        await using var rows = await command.ExecuteReaderAsync(Stop);
        var lines = new List<string>();
        while (await rows.ReadAsync(Stop))
        {
            lines.Add(rows.GetString(0));
        }

        return lines;
    }
}
