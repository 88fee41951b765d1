using System.Globalization;
using System.Text.RegularExpressions;

namespace IstPlatform.Embedded;

/// <summary>A folder that holds <c>postgres</c> and <c>initdb</c>. <c>scripts/postgres.sh</c> looks in the same places.</summary>
public sealed partial record PostgresInstallation(string Folder, int MajorVersion)
{
    public const int OldestVersion = 13;

    /// <summary>Names the one folder to look in.</summary>
    public const string Setting = "IST_POSTGRES_BIN";

    /// <summary>The installations on this machine, the preferred one first. Each is examined only when it is asked for.</summary>
    public static IEnumerable<PostgresInstallation> FindAll() =>
        Candidates()
            .Where(folder => File.Exists(Path.Combine(folder, "postgres")) && File.Exists(Path.Combine(folder, "initdb")))
            .Select(folder => new PostgresInstallation(Path.GetFullPath(folder), VersionOf(folder)))
            .Where(installation => installation.MajorVersion >= OldestVersion);

    /// <summary>The installation for a new cluster, or for one made by the given major version, which no other can read.</summary>
    internal static PostgresInstallation Find(int? majorVersion)
    {
        if (FindAll().FirstOrDefault(found => majorVersion is null || found.MajorVersion == majorVersion) is { } installation)
        {
            return installation;
        }

        var wanted = majorVersion is null
            ? $"The embedded database needs PostgreSQL {OldestVersion} or later"
            : $"This data folder was made by PostgreSQL {majorVersion} and needs that version";
        throw new EmbeddedDatabaseException(Chosen is { } chosen
            ? $"{wanted}, but {Setting} names '{chosen}', which does not hold its programs 'postgres' and 'initdb'."
            : $"{wanted}, which was not found. Install it with:\n  {InstallCommand(majorVersion)}\n"
                + $"Or set {Setting} to the folder of its programs, or name another database with --database.");
    }

    private static string? Chosen => Environment.GetEnvironmentVariable(Setting) is { Length: > 0 } folder ? folder : null;

    private static string InstallCommand(int? version)
    {
        if (OperatingSystem.IsMacOS())
        {
            return $"brew install postgresql@{version ?? 17}";
        }

        if (version is null && File.Exists("/usr/bin/apt-get"))
        {
            return "sudo apt-get install postgresql";
        }

        var prefix = Environment.IsPrivilegedProcess ? "/opt/ist" : DataFolder.UserFolder;
        return $"micromamba create -y -p '{prefix}/postgresql{version}' --override-channels -c conda-forge postgresql"
            + (version is null ? "" : $"={version}");
    }

    private static IEnumerable<string> Candidates()
    {
        if (Chosen is { } chosen)
        {
            return [chosen];
        }

        (string Parent, string Pattern)[] usual =
        [
            ("/usr/lib/postgresql", "*"),
            ("/usr", "pgsql-*"),
            ("/opt/homebrew/opt", "postgresql*"),
            ("/usr/local/opt", "postgresql*"),
            ("/home/linuxbrew/.linuxbrew/opt", "postgresql*"),
            ("/opt/ist", "postgresql*"),
            (DataFolder.UserFolder, "postgresql*"),
        ];
        return usual
            .Where(place => Directory.Exists(place.Parent))
            .SelectMany(place => Directory.EnumerateDirectories(place.Parent, place.Pattern, new EnumerationOptions()).OrderDescending())
            .Select(folder => Path.Combine(folder, "bin"))
            .Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator).Where(Path.IsPathRooted));
    }

    private static int VersionOf(string folder)
    {
        // Debian's folders are named for their version, which saves starting a program.
        var match = DebianFolder().Match(folder);
        if (!match.Success)
        {
            match = VersionLine().Match(Tool.Run(Path.Combine(folder, "postgres"), "--version").Output);
        }

        return match.Success ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) : 0;
    }

    [GeneratedRegex("^/usr/lib/postgresql/([0-9]{1,3})/bin$")]
    private static partial Regex DebianFolder();

    [GeneratedRegex(@"\(PostgreSQL\) ([0-9]{1,3})")]
    private static partial Regex VersionLine();
}
