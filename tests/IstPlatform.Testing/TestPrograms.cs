using IstPlatform.Embedded;

namespace IstPlatform.Testing;

/// <summary>Other people's programs that tests talk to. Asking for one that is missing skips the test.</summary>
public static class TestPrograms
{
    public const string Install = "run scripts/install-test-programs";

    /// <summary>Null where it is not installed. CHROMIUM names it where it is not on the path.</summary>
    public static string? Chromium => FindBrowser("chromium", "chromium-browser");

    /// <summary>The headless shell has the same engine without the browser's own windows, which cost much of the time.</summary>
    public static string? LightestChromium => FindBrowser("chromium-headless-shell") ?? Chromium;

    /// <summary>A script in tests/programs, which needs an npm package.</summary>
    public static string Script(string name, string package)
    {
        var folder = Path.Combine(Repository.Root, "tests", "programs");
        return Directory.Exists(Path.Combine(folder, "node_modules", package))
            ? Path.Combine(folder, name)
            : throw Skip($"{package} is not installed: {Install}.");
    }

    /// <summary>Null where it is not installed.</summary>
    public static string? Find(string name) => $"{Environment.GetEnvironmentVariable("PATH")}{Path.PathSeparator}/usr/sbin"
        .Split(Path.PathSeparator).Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    public static string OnPath(string name) => Find(name) ?? throw Skip($"{name} is not installed.");

    /// <summary>A later major version of PostgreSQL than the one that makes new data folders.</summary>
    public static PostgresInstallation NewerPostgres()
    {
        string[] places = ["/opt/ist-tests", Path.Combine(Repository.Root, "artifacts")];
        var usual = PostgresInstallation.FindAll().First().MajorVersion;
        return places.Select(place => new PostgresInstallation(Path.Combine(place, "postgresql18", "bin"), 18))
            .FirstOrDefault(each => Directory.Exists(each.Folder) && each.MajorVersion > usual)
            ?? throw Skip($"There is no PostgreSQL newer than {usual} for the tests: {Install}.");
    }

    /// <summary>xUnit skips a test that ends with this prefix.</summary>
    public static Exception Skip(string reason) => new InvalidOperationException($"$XunitDynamicSkip${reason}");

    private static string? FindBrowser(params string[] names) =>
        names.Select(Find).Prepend(Environment.GetEnvironmentVariable("CHROMIUM")).FirstOrDefault(File.Exists);
}
