namespace IstPlatform.Testing;

/// <summary>Finds the checkout, and the reference data that lies beside it.</summary>
public static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string Study(string name) => Path.Combine(Root, "studies", name);

    /// <summary>
    /// A file of reference values that may not be copied into the project, or null where it is absent.
    /// They are looked for in <c>IST_REFERENCE_DATA</c>, then in <c>../shared/data</c>.
    /// </summary>
    public static string? ReferenceData(string relativePath)
    {
        var folder = Environment.GetEnvironmentVariable("IST_REFERENCE_DATA") ?? Path.Combine(Root, "..", "shared", "data");
        var path = Path.GetFullPath(Path.Combine(folder, relativePath));
        return File.Exists(path) ? path : null;
    }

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
