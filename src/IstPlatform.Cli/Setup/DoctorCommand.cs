using System.Reflection;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Grpc.Core;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Connections;
using IstPlatform.Cli.Models;
using IstPlatform.Cli.Output;
using IstPlatform.Cli.Studies;
using IstPlatform.Client.V1;
using IstPlatform.Embedded;

namespace IstPlatform.Cli.Setup;

internal sealed class DoctorCommand() : IstCommand("doctor", "Say what ist finds on this machine, and how to mend what is missing.")
{
    public override IReadOnlyList<string> Examples => ["ist doctor", "ist doctor --data /mnt/trials --format json"];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        List<Finding> findings = [Program(), Processor(), BundledStudies(), Models(), .. await LedgerAsync(call)];
        var isSound = findings.TrueForAll(each => each.Health != Health.Problem);
        var records = new Records(
            ["check", "status", "found", "remedy"],
            findings.Select(each => new object?[] { each.Subject, Words.Code(each.Health), each.Found, each.Remedy }));
        call.Out.Answer(() => Print(call.Out, findings), () => records, () => Json.Object(("ok", isSound), ("checks", records)));
        return isSound ? ExitCode.Done : ExitCode.Failed;
    }

    private static void Print(Printer output, List<Finding> findings)
    {
        foreach (var finding in findings)
        {
            output.Paragraph(finding.Found, $"{Words.Name(finding.Health),-9}{finding.Subject,-14}");
            foreach (var line in finding.Remedy?.Split('\n') ?? [])
            {
                output.Line($"{"",23}{line}");
            }
        }
    }

    private static Finding Program()
    {
        var version = typeof(DoctorCommand).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
        var found = $"ist {version} on {RuntimeInformation.FrameworkDescription}, {RuntimeInformation.OSDescription}";
        return OperatingSystem.IsLinux()
            ? new Finding("Program", Health.Ok, found)
            : new Finding("Program", Health.Warning, found, "ist has been tested in full only on Linux.");
    }

    private static Finding Processor()
    {
        var hasFma = Fma.IsSupported || AdvSimd.Arm64.IsSupported;
        var bits = Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : 128;
        var width = Vector128.IsHardwareAccelerated ? $"vector width {bits} bits" : "no vector instructions";
        var found = $"{Words.Count(Environment.ProcessorCount, "core")}, {RuntimeInformation.ProcessArchitecture}, {width}, "
            + $"{(hasFma ? "with" : "no")} fused multiply-add";
        return hasFma && Vector128.IsHardwareAccelerated
            ? new Finding("Processor", Health.Ok, found)
            : new Finding("Processor", Health.Warning, found,
                "Results are the same, but come far more slowly.\n"
                + "Unset any DOTNET_Enable... variable, or give a virtual machine AVX2 and FMA.");
    }

    private static Finding BundledStudies() => Templates.Names.Length > 0
        ? new Finding("Studies", Health.Ok, string.Join(", ", Templates.Names))
        : new Finding("Studies", Health.Problem, $"there are none in {Templates.Folder}", "Install ist again.");

    private static Finding Models()
    {
        var models = InstalledModels.Local;
        var found = $"{string.Join(", ", models.Models.All.Select(model => model.Name))}; more go in {ModelFolder.Local.Root}";
        var broken = models.Builds.Where(build => build.Problem is not null)
            .Select(build => $"{build.Names[0]} cannot be used: {build.Problem}.\n").ToList();
        return broken.Count == 0
            ? new Finding("Models", Health.Ok, found)
            : new Finding("Models", Health.Warning, found, $"{string.Concat(broken)}Use `ist model add` again, or `ist model remove`.");
    }

    /// <summary>Examines only the ledger that other commands would use, and creates nothing.</summary>
    private static async Task<Finding[]> LedgerAsync(Invocation call)
    {
        var destination = Destination.Choose(call);
        if (destination.Server is { } address)
        {
            return [await ServerAsync(call, address.GetComponents(UriComponents.SchemeAndServer, UriFormat.Unescaped))];
        }

        return destination.Database is { } database
            ? [await DatabaseAsync(database, call.Cancellation), InstallationCheck.OfFolder(destination.DataFolder, needsRoom: false)]
            : [InstallationCheck.OfPostgres(destination.DataFolder), InstallationCheck.OfFolder(destination.DataFolder, needsRoom: true)];
    }

    private static async Task<Finding> ServerAsync(Invocation call, string address)
    {
        try
        {
            var (client, deadline) = (await call.ConnectAsync(), DateTime.UtcNow.AddSeconds(20));
            await client.Reviews.ListReviewsAsync(new ListReviewsRequest { PageSize = 1 }, null, deadline, call.Cancellation);
            return new Finding("Server", Health.Ok, $"{address} answers");
        }
        catch (RpcException error) when (!call.Cancellation.IsCancellationRequested)
        {
            var cause = error.Status.DebugException?.GetBaseException().Message ?? error.Status.Detail;
            return new Finding("Server", Health.Problem, $"{address}: {cause}", error.StatusCode == StatusCode.Unauthenticated
                ? "Give a valid token with --token or IST_TOKEN. On the server's machine, `ist token create NAME` makes one."
                : "Check that `ist serve` runs there, and that --server or IST_SERVER names its gRPC port.");
        }
    }

    private static async Task<Finding> DatabaseAsync(string connectionString, CancellationToken cancellation)
    {
        try
        {
            await NamedDatabase.CheckAsync(connectionString, cancellation);
            return new Finding("PostgreSQL", Health.Ok, "the named database takes connections");
        }
        catch (CommandException error)
        {
            return new Finding(
                "PostgreSQL", Health.Problem, error.Message,
                "Check --database or IST_DATABASE; or give neither, to use the embedded database.");
        }
    }
}
