using System.Security.Cryptography;
using System.Text;
using IstPlatform.Ledger;

namespace IstPlatform.Embedded;

/// <summary>
/// Ownership of a data folder. One process owns a folder at a time; the system frees the lock however that process ends.
/// </summary>
public sealed class DataFolder : IDisposable
{
    /// <summary>What .NET reports when another process holds the lock: a sharing violation on Windows, else EWOULDBLOCK.</summary>
    private static readonly int Busy = OperatingSystem.IsWindows() ? unchecked((int)0x80070020) : OperatingSystem.IsLinux() ? 11 : 35;

    private readonly FileStream heldLock;

    private DataFolder(string path, FileStream heldLock)
    {
        Path = path;
        this.heldLock = heldLock;
    }

    /// <summary>The data folder of a user who names none.</summary>
    public static string DefaultPath => System.IO.Path.Combine(UserFolder, "data");

    /// <summary>The absolute path. On Unix its symbolic links are resolved.</summary>
    public string Path { get; }

    /// <summary>Stands for the path where only a few plain letters fit.</summary>
    internal string Tag => Convert.ToHexStringLower(
        SHA256.HashData(Encoding.UTF8.GetBytes(OperatingSystem.IsWindows() ? Path.ToUpperInvariant() : Path)), 0, 6);

    /// <summary>Where this program keeps a user's files.</summary>
    internal static string UserFolder => System.IO.Path.Combine(
        Environment.GetEnvironmentVariable("XDG_DATA_HOME") switch
        {
            { } chosen when System.IO.Path.IsPathFullyQualified(chosen) => chosen,
            _ when OperatingSystem.IsWindows() => Special(Environment.SpecialFolder.LocalApplicationData),
            _ => System.IO.Path.Combine(Special(Environment.SpecialFolder.UserProfile), ".local", "share"),
        },
        "ist");

    internal string Cluster => ClusterIn(Path);

    /// <summary>Whether a database has ever been made in the folder.</summary>
    public static bool HoldsDatabase(string path) => Directory.Exists(ClusterIn(path)) || Directory.Exists(NewCluster.SuccessorIn(path));

    /// <summary>Takes the folder, creating it if need be. Returns null while another owner has it.</summary>
    public static DataFolder? TryOwn(string path)
    {
        try
        {
            PrivateFiles.CreateFolder(path);
            var resolved = OperatingSystem.IsWindows()
                ? System.IO.Path.TrimEndingDirectorySeparator(System.IO.Path.GetFullPath(path))
                : Posix.Resolve(path);
            var folder = new DataFolder(resolved, PrivateFiles.Open(
                System.IO.Path.Combine(resolved, "owner.lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None));
            NewCluster.Settle(resolved);
            return folder;
        }
        catch (IOException error) when (error.HResult == Busy)
        {
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new EmbeddedDatabaseException($"Cannot use '{path}' as the data folder: {error.Message}", error);
        }
    }

    public void Dispose() => heldLock.Dispose();

    internal static string ClusterIn(string path) => System.IO.Path.Combine(path, "postgres");

    private static string Special(Environment.SpecialFolder folder) =>
        Environment.GetFolderPath(folder, Environment.SpecialFolderOption.DoNotVerify);
}
