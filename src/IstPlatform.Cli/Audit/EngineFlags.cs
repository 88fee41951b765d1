using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Audit;

/// <summary>The options by which an auditor lets engines run that were not installed here.</summary>
internal sealed class EngineFlags
{
    private readonly Option<string[]> folders = new("--engine")
    {
        HelpName = "DIR",
        Description = "Trust the release whose ist.dll is in this folder to recompute what this build does not reproduce. Repeatable.",
    };

    private readonly Option<string[]> hashes = new("--allow-engine")
    {
        HelpName = "HASH",
        Description = "Trust the engine with this hash, which came with the review, to run with all your rights. Repeatable.",
    };

    public EngineFlags(Command command)
    {
        command.Add(folders);
        command.Add(hashes);
    }

    /// <summary>Paths are made absolute, since the process that owns the data folder may be another.</summary>
    public EngineLeave Leave(Invocation call) => new()
    {
        EngineFolders = { (call.Value(folders) ?? []).Select(Absolute) },
        AllowedEngines = { call.Value(hashes) ?? [] },
    };

    private static string Absolute(string folder) =>
        string.IsNullOrWhiteSpace(folder) ? throw CommandException.BadInput("--engine is empty.") : Path.GetFullPath(folder);
}
