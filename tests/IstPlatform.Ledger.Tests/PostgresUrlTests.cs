using CsCheck;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Storage;

namespace IstPlatform.Ledger.Tests;

public sealed class PostgresUrlTests(NetworkPostgres postgres) : IClassFixture<NetworkPostgres>
{
    private const string Session = """
        select concat_ws(' ', user, current_database(), inet_server_port() is null,
          (select ssl from pg_stat_ssl where pid = pg_backend_pid()),
          replace(current_setting('application_name'), 'psql', ''), current_setting('work_mem'), 'end')
        """;

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("ann:SECRET@127.0.0.1:PORT/postgres", true)]
    [InlineData("ann:SECRET@127.0.0.1:PORT/template1?sslmode=require&channel_binding=require", true)]
    [InlineData("ann:SECRET@127.0.0.1:PORT/postgres?sslmode=disable&channel_binding=require", false)]
    [InlineData("ann:SECRET@127.0.0.1:PORT/postgres?sslmode=verify-full&sslrootcert=OURS", true)]
    [InlineData("ann:SECRET@127.0.0.1:PORT/postgres?sslmode=verify-ca&sslrootcert=OTHER", false)]
    [InlineData("ann:SECRET@127.0.0.1:PORT/postgres?sslmode=require&sslrootcert=OTHER", false)]
    [InlineData("ann:SECRET@127.0.0.1:PORT/postgres?connect_timeout=5000&application_name=a+b%20c&gssencmode=disable", true)]
    [InlineData("ann:SECRET@127.0.0.1:PORT/postgres?options=-c%20work_mem%3D7MB&keepalives=1&keepalives_idle=9&client_encoding=UTF8", true)]
    [InlineData("ann:SECRET@SOCKETS:PORT/postgres", true)]
    [InlineData("ann:SECRET@SOCKETS:PORT/postgres?sslmode=require", true)]
    [InlineData("ann:SECRET@SOCKETS:PORT/postgres?sslmode=verify-full&sslrootcert=OTHER", true)]
    [InlineData("ann:SECRET@SOCKETS%2Fnone:PORT,127.0.0.1:PORT/postgres?sslmode=require&sslrootcert=OTHER", false)]
    [InlineData("/postgres?host=SOCKETS&port=PORT&user=ann&password=SECRET", true)]
    [InlineData("?host=127.0.0.1&port=PORT&user=ann&password=SECRET&dbname=template1", true)]
    [InlineData("ann:SECRET@SOCKETS%2Fnone:PORT,127.0.0.1:PORT/postgres?target_session_attrs=read-write", true)]
    [InlineData("ann:SECRET@/postgres?host=SOCKETS/none,SOCKETS&port=PORT", true)]
    [InlineData("ann:SECRET@127.0.0.1:PORT/postgres?target_session_attrs=primary", true)]
    [InlineData("ann:SECRET@127.0.0.1:PORT/postgres?target_session_attrs=standby", false)]
    [InlineData("ann:wrong@127.0.0.1:PORT/postgres", false)]
    public async Task A_URL_gives_the_session_that_it_gives_psql(string rest, bool connects)
    {
        using var other = new TestCertificate();
        var url = Url(rest).Replace("OTHER", other.ChainFile);
        await using var database = new LedgerDatabase(PostgresUrl.Parse(url).ConnectionString);

        var theirs = await postgres.PsqlAsync(url, Session);

        Assert.Equal(connects, theirs is not null);
        if (connects)
        {
            Assert.Equal([theirs!], await database.QueryAsync(new Sql(Session), row => row.GetString(0), Stop));
        }
        else
        {
            await Assert.ThrowsAsync<LedgerException>(() => database.ProbeAsync(Stop));
        }
    }

    [Fact]
    public async Task Events_are_written_through_the_second_of_two_hosts()
    {
        var url = Url("ann:SECRET@SOCKETS%2Fnone:PORT,127.0.0.1:PORT/postgres");
        await using var database = new LedgerDatabase(PostgresUrl.Parse(url).ConnectionString);
        using var store = new EventStore(database);
        var history = new StreamHistory<Review>(Streams.Review(Streams.NewReviewId()));

        await store.CommitAsync([new(history.Chain([new ReviewOpened("r")], new("ann", "", "", ""), DateTime.UtcNow), [])]);

        Assert.Equal("r", (await new LedgerReader(database).CatchUpAsync(history, Stop)).State.Name);
    }

    [Theory]
    [InlineData("[::1]/d", "Database=d;Host=::1;Port=5432")]
    [InlineData("[::1]:1,b", "Host=[::1]:1,b:5432")]
    [InlineData("h?sslrootcert=system", "Host=h;Port=5432;SSL Mode=VerifyFull")]
    [InlineData("h?require_auth=scram-sha-256", "Require Auth=ScramSHA256;Host=h;Port=5432")]
    [InlineData("h?Maximum+Pool+Size=3&options=-c+a=b", "Maximum Pool Size=3;Options=\"-c a=b\";Host=h;Port=5432")]
    public void Forms_that_need_no_server_are_read(string rest, string expected) =>
        Assert.Equal(expected, PostgresUrl.Parse($"postgres://{rest}").ConnectionString);

    [Theory]
    [InlineData("u:hunter2@h?sslcrl=hunter2", "its parameter 'sslcrl' is not supported")]
    [InlineData("u:hunter2@h?sslmode=hunter2", "the value of its parameter 'sslmode'")]
    [InlineData("u:hunter2@h?connect_timeout=soon", "the value of its parameter 'connect_timeout'")]
    [InlineData("u:hunter2/x@h", "a port is not a number")]
    [InlineData("u:hun@hunter2@h", "percent-encoded")]
    [InlineData("h?host=a,b,c&port=1,2", "3 hosts and 2 ports")]
    public void A_refusal_names_the_parameter_and_repeats_no_value(string rest, string said)
    {
        var message = Assert.Throws<LedgerException>(() => PostgresUrl.Parse($"postgresql://{rest}")).Message;

        Assert.Contains(said, message);
        Assert.DoesNotContain("hunter2", message);
    }

    [Fact]
    public void Any_text_is_read_or_refused()
    {
        var words = "a : @ / ? , [ ] = & % 1 host= port= sslmode= ; '".Split(' ');
        foreach (var parts in Seeded.Draw(Gen.Int[0, words.Length - 1].Select(index => words[index]).Array[0, 9], 3000))
        {
            Assert.True(Record.Exception(() => PostgresUrl.Parse($"postgres://{string.Concat(parts)}")) is null or LedgerException);
        }
    }

    private string Url(string rest) => $"postgresql://{rest}".Replace("PORT", $"{postgres.Port}")
        .Replace("OURS", postgres.Certificate.ChainFile).Replace("SECRET", Uri.EscapeDataString(NetworkPostgres.Password))
        .Replace("SOCKETS", Uri.EscapeDataString(postgres.Sockets));
}
