using IstPlatform.Modelling;
using IstPlatform.Studies;

namespace IstPlatform.Ledger.Engines;

/// <summary>The folder of a release's program, which an auditor has named.</summary>
public sealed class EngineFolder
{
    private readonly Dictionary<string, EngineFiles[]> engines = [];

    /// <exception cref="LedgerException">It holds no build of the program.</exception>
    public EngineFolder(string path)
    {
        Path = path;
        if (!File.Exists(FileOf("ist")) || !File.Exists(FileOf("IstPlatform.Studies")))
        {
            throw LedgerException.Invalid("engine_folders", $"'{path}' is not the folder that holds a release's ist.dll");
        }
    }

    public string Path { get; }

    /// <summary>Release 0.1.0 has no entry point, and recorded no engine.</summary>
    public bool IsFirstRelease => !File.Exists(FileOf(EngineFiles.EntryAssembly));

    /// <summary>The engines that it makes with each of its models, and last one that has them all.</summary>
    /// <param name="installed">The model that is wanted, as this build has it. If it is a user's, the release is paired with it.</param>
    /// <exception cref="LedgerException">A file cannot be read, or is no assembly.</exception>
    public EngineFiles[] Engines(Model? installed)
    {
        var own = installed?.GetType().Assembly is { } assembly && !ModelCatalog.Bundled.Assemblies.Contains(assembly)
            ? assembly.Location
            : "";
        try
        {
            return engines.GetValueOrDefault(own) ?? (engines[own] = Read(own));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or BadImageFormatException)
        {
            throw LedgerException.Invalid("engine_folders", $"the assemblies in '{Path}' cannot be read: {error.Message}");
        }
    }

    private EngineFiles[] Read(string ownModel)
    {
        if (IsFirstRelease)
        {
            return [EngineFiles.Read(FileOf("IstPlatform.Studies"), [], bundled: true)];
        }

        string[] bundled = [.. Directory.EnumerateFiles(Path, "IstPlatform.Models.*.dll").Order(StringComparer.Ordinal)];
        string[][] choices = ownModel.Length > 0 ? [[ownModel]] : [.. bundled.Select(model => new[] { model }), bundled];
        return [.. choices.Select(models => EngineFiles.Read(FileOf(EngineFiles.EntryAssembly), models, bundled: ownModel.Length == 0))];
    }

    private string FileOf(string assembly) => System.IO.Path.Combine(Path, $"{assembly}.dll");
}
