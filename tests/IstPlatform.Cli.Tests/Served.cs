using System.Diagnostics;

namespace IstPlatform.Cli.Tests;

/// <summary><c>ist serve</c> on a workspace's data folder. The workspace's other commands then go through it.</summary>
internal sealed class Served(Process server, Task<string> errors) : IAsyncDisposable
{
    public static async Task<Served> StartAsync(Workspace here)
    {
        var server = here.Start("serve", "--grpc-port", "0", "--http-port", "0", "--format", "csv");
        var errors = server.StandardError.ReadToEndAsync();
        if (await server.StandardOutput.ReadLineAsync() is null)
        {
            Assert.Fail(await errors);
        }

        return new Served(server, errors);
    }

    /// <summary>Asks it to end, which it must do with code 0.</summary>
    public async ValueTask DisposeAsync()
    {
        using var signal = Process.Start("/bin/sh", ["-c", $"kill -TERM {server.Id}"]);
        await server.WaitForExitAsync();
        new Ended(server.ExitCode, "", await errors).With(0);
        server.Dispose();
    }
}
