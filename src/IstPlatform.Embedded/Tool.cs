using System.ComponentModel;
using System.Diagnostics;

namespace IstPlatform.Embedded;

/// <summary>Runs a short system program to its end.</summary>
internal static class Tool
{
    public static (bool Succeeded, string Output) Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["LC_ALL"] = "C";
        try
        {
            using var process = Process.Start(start)!;
            var errors = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0 ? (true, output) : (false, errors.GetAwaiter().GetResult().Trim());
        }
        catch (Win32Exception error)
        {
            return (false, error.Message);
        }
    }
}
