using System.Diagnostics;
using System.Globalization;
using IstPlatform.Client;
using IstPlatform.Embedded;
using IstPlatform.Testing;

namespace IstPlatform.Benchmarks;

/// <summary>A new PostgreSQL and some silo processes, all held to the same cores.</summary>
internal sealed class Cluster : IAsyncDisposable
{
    private readonly Ledger scratch;
    private readonly List<Process> silos = [];
    private readonly string cores;
    private DataFolder? folder;
    private EmbeddedPostgres? postgres;
    private string address = "";
    private string token = "";

    private Cluster(string study, int count)
    {
        var allowed = OperatingSystem.IsLinux() ? (long)Process.GetCurrentProcess().ProcessorAffinity : 0;
        var numbers = Enumerable.Range(0, 64).Where(core => (allowed >> core & 1) == 1).ToList();
        cores = numbers.Count >= count
            ? string.Join(',', numbers[..count])
            : throw new BenchmarkException($"This needs Linux and {count} cores.");
        scratch = new Ledger(study);
    }

    public static async Task<Cluster> StartAsync(string study, int cores, int silos, int workers)
    {
        var cluster = new Cluster(study, cores);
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

    /// <summary>The CPU seconds so far of PostgreSQL, of the silos' workers, and of each silo's other threads.</summary>
    public (double Database, double Computing, double[] Coordinating) CpuSeconds()
    {
        double[] workers = [.. silos.Select(silo => Directory.GetDirectories($"/proc/{silo.Id}/task").Sum(thread =>
            Stat(thread) is var stat && stat.Contains("(ist worker)", StringComparison.Ordinal) ? Seconds(stat, withChildren: false) : 0))];
        return (
            DatabaseProcesses().Sum(process => Seconds(Stat($"/proc/{process}"), withChildren: true)), workers.Sum(),
            [.. silos.Zip(workers, (silo, computing) => Seconds(Stat($"/proc/{silo.Id}"), withChildren: false) - computing)]);

        static string Stat(string folder)
        {
            try
            {
                return File.ReadAllText($"{folder}/stat");
            }
            catch (IOException)
            {
                return "() "; // It has ended, and its time has gone to its parent.
            }
        }

        // After the name come 11 other fields, the user and system time in hundredths, and those of the children that have ended.
        static double Seconds(string stat, bool withChildren) => stat[(stat.LastIndexOf(')') + 2)..].Split(' ')
            .Skip(11).Take(withChildren ? 4 : 2).Sum(ticks => int.Parse(ticks, CultureInfo.InvariantCulture)) / 100.0;
    }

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
        foreach (var process in DatabaseProcesses())
        {
            try
            {
                await Timed.RunAsync(new ProcessStartInfo("taskset", ["-cp", cores, process]));
            }
            catch (BenchmarkException) when (!Directory.Exists($"/proc/{process}"))
            {
                // It served the database's start, and has ended since.
            }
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

    private string[] DatabaseProcesses() =>
        $"{postgres!.ProcessId} {File.ReadAllText($"/proc/{postgres.ProcessId}/task/{postgres.ProcessId}/children")}"
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private ProcessStartInfo Ist(params string[] words) => new("taskset", ["-c", cores, Repository.Dotnet, Repository.Program, .. words]);
}
