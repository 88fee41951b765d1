using System.Diagnostics;
using IstPlatform.Client;
using IstPlatform.Embedded;
using IstPlatform.Testing;

namespace IstPlatform.Benchmarks;

/// <summary>A new PostgreSQL and some silo processes, all held to the same cores.</summary>
internal sealed class Cluster : IAsyncDisposable
{
    private readonly Ledger scratch = new("brydes");
    private readonly List<Process> silos = [];
    private readonly string cores;
    private DataFolder? folder;
    private EmbeddedPostgres? postgres;
    private string address = "";
    private string token = "";

    private Cluster(int count)
    {
        var allowed = OperatingSystem.IsLinux() ? (long)Process.GetCurrentProcess().ProcessorAffinity : 0;
        var numbers = Enumerable.Range(0, 64).Where(core => (allowed >> core & 1) == 1).ToList();
        cores = numbers.Count >= count
            ? string.Join(',', numbers[..count])
            : throw new BenchmarkException($"This needs Linux and {count} cores.");
    }

    public static async Task<Cluster> StartAsync(int cores, int silos, int workers)
    {
        var cluster = new Cluster(cores);
        try
        {
            await cluster.StartAsync(silos, workers);
            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    public IstClient Connect() => IstClient.ForAddress(new Uri(address), token);

    /// <summary>Runs the whole study in a new review.</summary>
    public Task<Timed> RunAsync(string review) =>
        Timed.RunAsync(Ist("run", scratch.Study, "--review", review, "--server", address, "--token", token, "--format", "json"));

    public async ValueTask DisposeAsync()
    {
        foreach (var silo in silos)
        {
            silo.Kill(entireProcessTree: true);
            await silo.WaitForExitAsync();
            silo.Dispose();
        }

        await (postgres?.DisposeAsync() ?? ValueTask.CompletedTask);
        folder?.Dispose();
        scratch.Dispose();
    }

    private async Task StartAsync(int count, int workers)
    {
        folder = DataFolder.TryOwn(scratch.Data)!;
        postgres = await EmbeddedPostgres.StartAsync(folder);
        var helpers = await File.ReadAllTextAsync($"/proc/{postgres.ProcessId}/task/{postgres.ProcessId}/children");
        foreach (var process in $"{postgres.ProcessId} {helpers}".Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            await Timed.RunAsync(new ProcessStartInfo("taskset", ["-cp", cores, process]));
        }

        string[] ledger = ["--database", postgres.ConnectionString, "--data", scratch.Data];
        token = (await Timed.RunAsync(Ist(["token", "create", "benchmark", "--admin", .. ledger]))).Output.Trim();
        while (silos.Count < count)
        {
            string[] ports = ["--grpc-port", "0", "--http-port", "0", "--silo-port", "0"];
            var silo = Timed.Start(Ist(["serve", "--cluster", "--workers", $"{workers}", "--format", "csv", .. ports, .. ledger]));
            silos.Add(silo);
            var errors = silo.StandardError.ReadToEndAsync();
            await silo.StandardOutput.ReadLineAsync();
            address = (await silo.StandardOutput.ReadLineAsync())?.Split(',')[0]
                ?? throw new BenchmarkException($"ist serve ended:\n{await errors}");
        }
    }

    private ProcessStartInfo Ist(params string[] words) => new("taskset", ["-c", cores, Repository.Dotnet, Repository.Program, .. words]);
}
