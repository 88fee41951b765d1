using static System.FormattableString;

namespace IstPlatform.Embedded;

/// <summary>How much room a data folder has.</summary>
public static class DiskSpace
{
    /// <summary>PostgreSQL adds to its log in files of 16 MiB, and stops when it cannot make one.</summary>
    public const long Least = 32 << 20;

    public const long Comfortable = 1L << 30;

    /// <summary>The bytes that this user may still write; null where the system does not say.</summary>
    public static long? FreeIn(string folder)
    {
        try
        {
            return new DriveInfo(folder).AvailableFreeSpace;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary>What to tell a user if a data folder's disk is too full for the database; otherwise null.</summary>
    public static string? Shortage(string folder) => Directory.Exists(folder) && FreeIn(folder) is < Least and var free
        ? $"The disk that holds '{folder}' is full ({Spell(free)} free). What the ledger has recorded is safe. "
            + "Free some space, and give the command again."
        : null;

    public static string Spell(long bytes) => bytes < Comfortable ? Invariant($"{bytes >> 20} MiB") : Invariant($"{bytes >> 30} GiB");
}
