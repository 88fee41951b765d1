namespace IstPlatform.Embedded;

/// <summary>
/// Ownership of a data folder. One process owns a folder at a time; the system frees the lock however that process ends.
/// </summary>
public sealed class DataFolder : IDisposable
{
    /// <summary>What .NET reports when another process holds the lock: EWOULDBLOCK on Linux and on macOS.</summary>
    private static readonly int Busy = OperatingSystem.IsLinux() ? 11 : 35;

    private readonly FileStream heldLock;

    private DataFolder(string path, FileStream heldLock)
    {
        Path = path;
        this.heldLock = heldLock;
    }

    /// <summary>The data folder of a user who names none.</summary>
    public static string DefaultPath => System.IO.Path.Combine(UserFolder, "data");

    /// <summary>The absolute path, with symbolic links resolved.</summary>
    public string Path { get; }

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
        if (OperatingSystem.IsWindows())
        {
            throw new EmbeddedDatabaseException(
                "The embedded database needs Linux or macOS. Name a PostgreSQL database with --database, or a server with --server.");
        }

        try
        {
            Posix.CreatePrivateFolder(path);
            var resolved = Posix.Resolve(path);
            var options = new FileStreamOptions
            {
                Mode = FileMode.OpenOrCreate,
                Access = FileAccess.ReadWrite,
                Share = FileShare.None,
                UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite,
            };
            var folder = new DataFolder(resolved, new FileStream(System.IO.Path.Combine(resolved, "owner.lock"), options));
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
