using System.Collections.Concurrent;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Engines;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;
using Microsoft.Extensions.Logging;

namespace IstPlatform.Grains.Computing;

/// <summary>
/// The engines with which this silo computes. When it first computes with one, it keeps that in the ledger and lists it as installed
/// here. Silos that share an operation need not have the same build, so each names its own.
/// </summary>
internal sealed partial class SiloEngines(SiloSettings settings, ReviewCatalog catalog, LedgerReader reader, ILogger<SiloEngines> logger)
{
    private readonly RecentItems<string, Task<Digest?>> byOperation = new(256);
    private readonly ConcurrentDictionary<Model, bool> kept = new();
    private readonly Lock gate = new();

    /// <summary>The engine for an operation's model, once the ledger has it.</summary>
    public Task<Digest?> OfAsync(string review, string operation)
    {
        lock (gate)
        {
            return byOperation.Find(operation) is { IsFaulted: false } known
                ? known
                : byOperation.Keep(operation, Task.Run(() => FindAsync(review, operation)));
        }
    }

    [LoggerMessage(
        Level = LogLevel.Warning,
        Message = "A later release will need leave to run this build's engine, as {List} cannot be written: {Cause}")]
    private static partial void LogUnlisted(ILogger logger, string list, string cause);

    private async Task<Digest?> FindAsync(string id, string operation)
    {
        var review = await catalog.ReadAsync(id);
        var outline = await catalog.ManifestAsync(id, review.Revision(review.Operations[operation].Started.Revision).Recorded.Outline);
        if (settings.Studies.Models.Find(outline.Model) is not { } model)
        {
            return null;
        }

        var engine = EngineFiles.Of(model);
        if (!kept.ContainsKey(model))
        {
            await new EngineStore(reader).KeepAsync(engine);
            Trust(model);
            kept[model] = true;
        }

        return engine.Hash;
    }

    private void Trust(Model model)
    {
        try
        {
            settings.Trust.Add(model);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            LogUnlisted(logger, settings.Trust.Path, error.Message);
        }
    }
}
