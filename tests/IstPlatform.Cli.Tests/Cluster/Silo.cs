using System.Diagnostics;

namespace IstPlatform.Cli.Tests.Cluster;

/// <summary>An <c>ist serve</c> process with one worker. Disposing of it kills it.</summary>
internal sealed class Silo(Process process, string address) : IDisposable
{
    /// <summary>Of its gRPC port.</summary>
    public string Address => address;

    public static async Task<Silo> StartAsync(Workspace workspace, params string[] flags)
    {
        var process = workspace.Start(["serve", "--workers", "1", "--grpc-port", "0", "--http-port", "0", "--format", "csv", .. flags]);
        var errors = process.StandardError.ReadToEndAsync();
        await process.StandardOutput.ReadLineAsync();
        return await process.StandardOutput.ReadLineAsync() is { } addresses
            ? new Silo(process, addresses.Split(',')[0])
            : throw new InvalidOperationException($"ist serve ended: {await errors}");
    }

    /// <summary>A short-lived process spends much of its time optimising methods that it will hardly call again.</summary>
    public static void SpareTheCompiler(Workspace workspace) => workspace.Variables["DOTNET_TC_CallCountThreshold"] = "0x4000";

    public static Task<Silo> JoinAsync(Workspace workspace) => StartAsync(workspace, "--cluster", "--silo-port", "0");

    /// <summary>Asks it to stop, as an orchestrator would, and waits until it has.</summary>
    public async Task StopAsync()
    {
        using var signal = Process.Start("/bin/sh", ["-c", $"kill -TERM {process.Id}"]);
        await process.WaitForExitAsync();
        Assert.Equal(0, process.ExitCode);
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
    }
}
