using System.Diagnostics;
using System.Reflection;

namespace IstPlatform.Ledger;

/// <summary>This build of the platform.</summary>
public static class Release
{
    public static string Version { get; } =
        typeof(Release).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    /// <summary>The source of the platform's own spans.</summary>
    public static ActivitySource Tracing { get; } = new("IstPlatform", Version);
}
