using System.ComponentModel;
using System.Diagnostics;
using IstPlatform.Cli.Output;

namespace IstPlatform.Cli.Reports;

internal static class Browser
{
    /// <summary>
    /// Opens a sign-in link in the program that BROWSER names, or else the system's. It is printed too, for a machine with none.
    /// </summary>
    public static void Open(Uri link)
    {
        Messages.Line($"This link signs you in, once, within five minutes: {link.AbsoluteUri}");
        var start = Environment.GetEnvironmentVariable("BROWSER") is { Length: > 0 } program
            ? new ProcessStartInfo(program, [link.AbsoluteUri])
            : new ProcessStartInfo(link.AbsoluteUri) { UseShellExecute = true };
        try
        {
            Process.Start(start)?.Dispose();
        }
        catch (Win32Exception)
        {
            Messages.Line("No browser could be started. Open that link yourself.");
        }
    }
}
