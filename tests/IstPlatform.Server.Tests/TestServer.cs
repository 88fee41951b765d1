using Grpc.Core;
using IstPlatform.Client;
using IstPlatform.Server.Tests.Toy;
using Npgsql;

[assembly: AssemblyFixture(typeof(IstPlatform.Server.Tests.SharedServer))]

namespace IstPlatform.Server.Tests;

/// <summary>A real server on a real database, with the toy model.</summary>
public sealed class TestServer : IAsyncDisposable
{
    private readonly TemporaryFolder folder;

    private TestServer(TemporaryFolder folder, ServerOptions options, IstServer server) =>
        (this.folder, Options, Server, Client) = (folder, options, server, server.Connect());

    public static CancellationToken Stop => TestContext.Current.CancellationToken;

    public ServerOptions Options { get; }

    public IstServer Server { get; }

    public IstClient Client { get; private set; }

    /// <param name="database">Null for a new one.</param>
    public static async Task<TestServer> StartAsync(string? database = null, Func<ServerOptions, ServerOptions>? adjust = null)
    {
        var folder = new TemporaryFolder();
        var options = new ServerOptions
        {
            ConnectionString = database ?? await TestDatabase.CreateAsync(),
            KeyFolder = Path.Combine(folder.Path, "keys"),
            SocketPath = Path.Combine(folder.Path, "s"),
            StudyReader = new ToyReader(),
            Workers = 2,
        };
        options = adjust?.Invoke(options) ?? options;
        try
        {
            return new TestServer(folder, options, await IstServer.StartAsync(options, Stop));
        }
        catch
        {
            folder.Dispose();
            throw;
        }
    }

    /// <summary>A client on the gRPC port.</summary>
    public IstClient ConnectWith(string? token) => IstClient.ForAddress(Server.GrpcAddress!, token);

    /// <summary>From now on, <see cref="Client"/> holds a token of this name.</summary>
    public async Task ActAsAsync(string name, bool admin = false)
    {
        using var before = Client;
        Client = ConnectWith(await TokenAsync(name, admin));
    }

    public async Task<string> TokenAsync(string name, bool admin = false)
    {
        using var owner = Server.Connect();
        return (await owner.Admin.CreateTokenAsync(new() { Name = name, Admin = admin }, cancellationToken: Stop)).Secret;
    }

    /// <summary>The error of a call that must be refused for a reason.</summary>
    public static async Task<RpcException> RefusedAsync(string reason, Func<Task> call)
    {
        var error = await Assert.ThrowsAsync<RpcException>(call);
        Assert.True(reason == error.Reason(), $"Expected {reason}, got {error.Reason()}: {error.Status.Detail}");
        return error;
    }

    public static V1.Operation Succeeded(V1.Operation operation)
    {
        Assert.True(operation.State == V1.OperationState.Succeeded, $"{operation}");
        return operation;
    }

    /// <summary>Polls for something that another task will bring about.</summary>
    public static async Task UntilAsync(Func<Task<bool>> holds)
    {
        for (var tries = 0; !await holds(); tries++)
        {
            Assert.True(tries < 3000, "It never happened.");
            await Task.Delay(20, Stop);
        }
    }

    public async Task<V1.Operation> StartAsync(V1.StartRunRequest request) =>
        await Client.Runs.StartRunAsync(request, cancellationToken: Stop);

    public Task<V1.Operation> StartAsync(ToyStudy study, string reason = "") =>
        StartAsync(new V1.StartRunRequest { Study = study.Submit(reason) });

    public Task<V1.Operation> WaitAsync(V1.Operation operation) => Client.WaitAsync(operation, null, Stop);

    /// <summary>A run that must succeed.</summary>
    public async Task<V1.Operation> RunAsync(V1.StartRunRequest request) => Succeeded(await WaitAsync(await StartAsync(request)));

    public Task<V1.Operation> RunAsync(ToyStudy study, string reason = "") =>
        RunAsync(new V1.StartRunRequest { Study = study.Submit(reason) });

    public async Task<V1.Plan> PlanAsync(ToyStudy study) =>
        await Client.Runs.PlanRunAsync(new V1.PlanRunRequest { Study = study.Submit() }, cancellationToken: Stop);

    public Task<V1.ListResultsResponse> ResultsAsync(ToyStudy study, V1.AsOf? asOf = null) =>
        Client.ListAllResultsAsync(new V1.ListResultsRequest { Review = study.Name, AsOf = asOf }, Stop);

    public async Task<V1.VerdictTable> VerdictsAsync(ToyStudy study, V1.AsOf? asOf = null) =>
        await Client.Results.GetVerdictsAsync(new V1.GetVerdictsRequest { Review = study.Name, AsOf = asOf }, cancellationToken: Stop);

    /// <summary>How many events a review has whose type is like a pattern.</summary>
    public async Task<long> CountAsync(string reviewId, string type = "%") =>
        (await QueryAsync<long>("select count(*) from ist.mt_events where stream_id like $1 and type like $2", $"{reviewId}/%", type))[0];

    /// <summary>The first column of each row.</summary>
    public async Task<List<T>> QueryAsync<T>(string sql, params object[] values)
    {
        await using var connection = new NpgsqlConnection(Options.ConnectionString);
        await connection.OpenAsync(Stop);
        await using var command = new NpgsqlCommand(sql, connection);
        command.Parameters.AddRange(values.Select(value => new NpgsqlParameter { Value = value }).ToArray());
        await using var rows = await command.ExecuteReaderAsync(Stop);
        var found = new List<T>();
        while (await rows.ReadAsync(Stop))
        {
            found.Add(rows.GetFieldValue<T>(0));
        }

        return found;
    }

    public async ValueTask DisposeAsync()
    {
        await Server.DisposeAsync();
        Client.Dispose();
        folder.Dispose();
    }
}

/// <summary>One server for the tests that need none of their own. Each has its own review there.</summary>
public sealed class SharedServer : IAsyncLifetime
{
    public TestServer Server { get; private set; } = null!;

    public async ValueTask InitializeAsync() =>
        Server = await TestServer.StartAsync(adjust: options => options with { GrpcPort = 0, HttpPort = 0 });

    public ValueTask DisposeAsync() => Server.DisposeAsync();
}
