using System.Security.Cryptography;
using System.Text;
using IstPlatform.Ledger;

namespace IstPlatform.Embedded;

/// <summary>
/// Private folders for Unix sockets. A socket's path may have about 100 bytes, so they cannot lie in a data folder of the user's choice.
/// A folder's name has a part that stands for its data folder, by which a later owner finds litter, and a part that nobody can guess.
/// </summary>
public static class SocketFolder
{
    /// <summary>Windows has longer folders for temporary files, and only our own socket, whose name is short.</summary>
    private static readonly int LongestParent = OperatingSystem.IsWindows() ? 70 : 50;

    /// <summary>Creates a private folder, and removes those that killed owners of the data folder left for the same purpose.</summary>
    public static string Create(DataFolder owner, string purpose)
    {
        var prefix = $"ist-{purpose}-{owner.Tag}-";
        foreach (var litter in Parents().SelectMany(parent => Directory.GetDirectories(parent, prefix + "*", new EnumerationOptions())))
        {
            Remove(litter);
        }

        return CreateNamed(prefix);
    }

    /// <summary>Creates a private folder that belongs to no data folder.</summary>
    public static string Create(string purpose) => CreateNamed($"ist-{purpose}-");

    public static void Remove(string folder)
    {
        try
        {
            Directory.Delete(folder, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It is gone already or is another user's. A folder left behind does no harm.
        }
    }

    private static string CreateNamed(string prefix) =>
        Parents()
            .Select(parent => Path.Combine(parent, prefix + RandomNumberGenerator.GetHexString(10, lowercase: true)))
            .FirstOrDefault(TryCreateNew)
        ?? throw new EmbeddedDatabaseException(OperatingSystem.IsWindows()
            ? $"Cannot create a folder for sockets in {Path.GetTempPath()}. Set TMP to a short, writable path."
            : "Cannot create a folder for sockets in /tmp. Set TMPDIR to a short, writable path.");

    /// <summary>Fails if anything already has that name.</summary>
    private static bool TryCreateNew(string path)
    {
        if (!OperatingSystem.IsWindows())
        {
            return Posix.TryCreateNewPrivateFolder(path);
        }

        var isNew = !Path.Exists(path);
        PrivateFiles.CreateFolder(path);
        return isNew;
    }

    private static IEnumerable<string> Parents() =>
        (OperatingSystem.IsWindows() ? [] : new[] { "/tmp", Environment.GetEnvironmentVariable("XDG_RUNTIME_DIR") })
            .OfType<string>().Append(Path.GetTempPath())
            .Where(parent => Encoding.UTF8.GetByteCount(parent) <= LongestParent && Directory.Exists(parent));
}
