using System.Diagnostics;

namespace IstPlatform.Server.Tests;

/// <summary>Runs a script of the checkout with Node.js, and skips the test where that is not installed.</summary>
internal static class NodeProgram
{
    public static async Task<(int Code, string Output, string Errors)> RunAsync(string script, string[] words, string token = "")
    {
        var node = TestPrograms.OnPath("node");
        using var process = Process.Start(new ProcessStartInfo(node, [Path.Combine(Repository.Root, script), .. words])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["IST_TOKEN"] = token },
        })!;
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(TestServer.Stop),
            process.StandardError.ReadToEndAsync(TestServer.Stop));
        await process.WaitForExitAsync(TestServer.Stop);
        return (process.ExitCode, await output, await errors);
    }
}
