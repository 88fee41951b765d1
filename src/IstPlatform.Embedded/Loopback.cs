using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using IstPlatform.Ledger;

namespace IstPlatform.Embedded;

/// <summary>
/// Reaching a cluster through a port of the loopback address, as on Windows. Every user of the machine can connect to a port, so such a
/// cluster is made with a password, which it keeps among its own files. A cluster without that file is reached through a Unix socket.
/// </summary>
public static class Loopback
{
    /// <summary>Chooses how new clusters are reached: <c>socket</c> or <c>loopback</c>.</summary>
    public const string Setting = "IST_POSTGRES_TRANSPORT";

    internal const string Address = "127.0.0.1";

    /// <exception cref="EmbeddedDatabaseException">The setting has a value that this system cannot use.</exception>
    internal static bool IsForNewClusters => Environment.GetEnvironmentVariable(Setting) switch
    {
        null or "" => OperatingSystem.IsWindows(),
        "loopback" => true,
        "socket" when !OperatingSystem.IsWindows() => false,
        var other => throw new EmbeddedDatabaseException(
            $"{Setting} must be {(OperatingSystem.IsWindows() ? "'loopback' on Windows" : "'socket' or 'loopback'")}, not '{other}'."),
    };

    internal static bool Serves(string cluster) => File.Exists(PasswordFile(cluster));

    /// <summary>As <see cref="Serves"/>, but also for a cluster that is yet to be made.</summary>
    internal static bool IsFor(string cluster) => Directory.Exists(cluster) ? Serves(cluster) : IsForNewClusters;

    internal static string PasswordOf(string cluster) => File.ReadAllText(PasswordFile(cluster)).Trim();

    internal static string NewPassword() => RandomNumberGenerator.GetHexString(64, lowercase: true);

    /// <summary>Gives the path of the file, which is on disk by then.</summary>
    internal static string WritePassword(string folder, string password)
    {
        using var file = PrivateFiles.Open(PasswordFile(folder), FileMode.CreateNew, FileAccess.Write);
        file.Write(System.Text.Encoding.ASCII.GetBytes(password + "\n"));
        file.Flush(flushToDisk: true);
        return PasswordFile(folder);
    }

    /// <summary>A port that was free a moment ago.</summary>
    internal static int FreePort()
    {
        using var probe = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        probe.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        return ((IPEndPoint)probe.LocalEndPoint!).Port;
    }

    private static string PasswordFile(string folder) => Path.Combine(folder, "ist.password");
}
