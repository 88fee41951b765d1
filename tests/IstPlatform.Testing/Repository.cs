using System.Runtime.InteropServices;

namespace IstPlatform.Testing;

/// <summary>Finds the checkout, and the reference data that lies beside it.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    /// <summary>The host that runs this process, which can run <see cref="Program"/> too.</summary>
    public static string Dotnet { get; } = Path.GetFullPath(Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), "../../../dotnet"));

    /// <summary>The SDK's C# compiler, for <see cref="Dotnet"/> to run. It is many times quicker than a build.</summary>
    public static string Compiler => Directory.GetDirectories(Path.Combine(Path.GetDirectoryName(Dotnet)!, "sdk"), "10.*")
        .Select(sdk => Path.Combine(sdk, "Roslyn", "bincore", "csc.dll")).First(File.Exists);

    /// <summary>The build of <c>ist</c> that has the same configuration as the running tests.</summary>
    public static string Program { get; } =
        Path.Combine(Root, "artifacts", "bin", "IstPlatform.Cli", new DirectoryInfo(AppContext.BaseDirectory).Name, "ist.dll");

    public static string Study(string name) => Path.Combine(Root, "studies", name);

    /// <summary>
    /// A file of reference values that may not be copied into the project, or null where it is absent.
    /// They are looked for in <c>IST_REFERENCE_DATA</c>, then in <c>../shared/data</c>. docs/testing.md lists them.
    /// </summary>
    public static string? ReferenceData(string relativePath)
    {
        var folder = Environment.GetEnvironmentVariable("IST_REFERENCE_DATA") ?? Path.Combine(Root, "..", "shared", "data");
        var path = Path.GetFullPath(Path.Combine(folder, relativePath));
        return File.Exists(path) ? path : null;
    }

    /// <summary>The rows of a table of reference data, by heading.</summary>
    public static List<Dictionary<string, string>> ReferenceRows(string table) => CsvTable.Rows(File.ReadAllBytes(ReferenceData(table)!));

    private static string FindRoot()
    {
        for (var folder = new DirectoryInfo(AppContext.BaseDirectory); folder is not null; folder = folder.Parent)
        {
            if (File.Exists(Path.Combine(folder.FullName, "IstPlatform.sln")))
            {
                return folder.FullName;
            }
        }

        throw new InvalidOperationException($"No IstPlatform.sln lies above {AppContext.BaseDirectory}.");
    }
}
