using System.Diagnostics;

namespace IstPlatform.Cli.Tests.Procedures;

/// <summary>A server in a process of its own, on which each shipped example has been run beside the built-in interim SLA.</summary>
public sealed class ServedExamples : IAsyncLifetime
{
    private static readonly Dictionary<string, string> Variants = new()
    {
        ["python3"] = "procedure: program, command: [python3, interim_sla.py]",
        ["Rscript"] = "procedure: program, command: [Rscript, interim_sla.R]",
        ["gfortran"] = "procedure: executable, command: ./interim_sla",
        ["class"] = "procedure: class, assembly: InterimSla.dll, class: Examples.InterimSla",
    };

    private Served? server;

    internal Workspace Workspace { get; private set; } = null!;

    /// <summary>The flags that send a command to the server.</summary>
    internal string[] Remote { get; private set; } = [];

    /// <summary>The rows of <c>ist results</c> as CSV, by variant.</summary>
    internal ILookup<string, string[]> Results { get; private set; } = null!;

    public static bool IsAvailable(string example) => example == "class" || TestPrograms.Find(example) is not null;

    public async ValueTask InitializeAsync()
    {
        Workspace = await Workspace.WithDatabaseAsync();
        Workspace.Variables["XDG_CONFIG_HOME"] = Workspace["config"];
        server = await Served.StartAsync(Workspace, "--workers", "1");
        Remote = ["--server", server.Address, "--token", (await File.ReadAllTextAsync(Workspace["data/admin-token"])).Trim()];

        var (study, available) = (Workspace.Copy("na-minke"), Variants.Keys.Where(IsAvailable).ToList());
        await AddExamplesAsync(study);
        var lines = available.Select(name => $"  {name}: {{{Variants[name]}, settings: {{rate: 0.02, z: 1.645}}, need: C}}\n");
        Workspace.Edit("na-minke/study.yaml", "\nvariants:\n", $"\nvariants:\n{string.Concat(lines)}");
        string[] chosen = ["--trials", "M01-1", "--variants", string.Join(',', available.Append("interim-C")), "--replicates", "2"];
        (await Workspace.IstAsync(["run", study, .. chosen, "--allow-procedures", "--workers", "1", .. Remote])).With(0);
        Results = (await RowsAsync("na-minke")).ToLookup(cells => cells[1]);
    }

    public async Task<IEnumerable<string[]>> RowsAsync(string review) =>
        (await Workspace.IstAsync(["results", review, "--format", "csv", .. Remote])).With(0).Output
            .Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(','));

    public async ValueTask DisposeAsync()
    {
        using var workspace = Workspace;
        await (server?.DisposeAsync() ?? ValueTask.CompletedTask);
    }

    private static async Task AddExamplesAsync(string study)
    {
        string[] files = [Example("interim_sla.py"), Example("interim_sla.R"), typeof(Examples.InterimSla).Assembly.Location];
        Array.ForEach(files, file => File.Copy(file, Path.Combine(study, Path.GetFileName(file))));
        if (IsAvailable("gfortran"))
        {
            using var compiler = Process.Start("gfortran", ["-o", Path.Combine(study, "interim_sla"), Example("interim_sla.f90")]);
            await compiler.WaitForExitAsync();
        }

        static string Example(string name) => Path.Combine(Repository.Root, "examples", "procedures", name);
    }
}
