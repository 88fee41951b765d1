using System.Security.Cryptography;
using System.Text;

namespace IstPlatform.Embedded;

/// <summary>
/// Private folders for Unix sockets. A socket's path may have about 100 bytes, so they cannot lie in a data folder of the user's choice.
/// A folder's name has a part that stands for its data folder, by which a later owner finds litter, and a part that nobody can guess.
/// </summary>
public static class SocketFolder
{
    private const int LongestParent = 50;

    /// <summary>Creates a folder of mode 0700, and removes those that killed owners of the data folder left for the same purpose.</summary>
    public static string Create(DataFolder owner, string purpose)
    {
        var prefix = $"ist-{purpose}-{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(owner.Path)), 0, 6)}-";
        foreach (var litter in Parents().SelectMany(parent => Directory.GetDirectories(parent, prefix + "*", new EnumerationOptions())))
        {
            Remove(litter);
        }

        return CreateNamed(prefix);
    }

    /// <summary>Creates a folder of mode 0700 that belongs to no data folder.</summary>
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
            .FirstOrDefault(Posix.TryCreateNewPrivateFolder)
        ?? throw new EmbeddedDatabaseException("Cannot create a folder for sockets in /tmp. Set TMPDIR to a short, writable path.");

    private static IEnumerable<string> Parents() =>
        new[] { "/tmp", Environment.GetEnvironmentVariable("XDG_RUNTIME_DIR"), Path.GetTempPath() }
            .OfType<string>()
            .Where(parent => Encoding.UTF8.GetByteCount(parent) <= LongestParent && Directory.Exists(parent));
}
