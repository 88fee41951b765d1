using IstPlatform.Ledger.Audit;
using IstPlatform.Modelling.Computations;
using IstPlatform.Studies;

namespace IstPlatform.Ledger.Engines;

public sealed record TrustedEngine(EngineFiles Files, EngineUse Use);

/// <summary>Decides which engines may recompute a review's results. No engine is run that does not come from here.</summary>
public sealed class EngineFinder(AuditedReview audited, EngineLeave leave)
{
    private const string FolderOption = "--engine DIR, where DIR holds the ist.dll of release";

    private readonly Dictionary<Digest, EngineFiles?> kept = [];

    /// <summary>This build's engine for a result; null if it lacks the model.</summary>
    public EngineUse? Own(ResultPlace place) =>
        audited.Models.Find(place.Manifest.Model) is { } model ? new(EngineFiles.Of(model).Hash, TrustReason.ThisBuild) : null;

    /// <summary>The engines to try after this build, in order, and a sentence on why the recorded one is not among them.</summary>
    public async Task<(List<TrustedEngine> Engines, string? Refusal)> OthersAsync(
        ResultPlace place, Maker maker, CancellationToken cancellation)
    {
        var (engines, own) = (new List<TrustedEngine>(), Own(place)?.Hash);
        var named = leave.Folders.Where(folder => folder.IsFirstRelease == (maker.Engine is null))
            .Select(folder => (folder.Path, Engines: folder.Engines(audited.Models.Find(place.Manifest.Model)))).ToList();

        // A result that a later revision reuses may need a later engine to read that revision. Equal keys have equal bits under both.
        var recorded = place.Manifest.Outputs().Values.Select(output => output.Engine).Prepend(maker.Engine).OfType<Digest>().Distinct();
        foreach (var hash in recorded.Where(hash => hash != own))
        {
            if (named.Find(folder => folder.Engines.Any(each => each.Hash == hash)) is { Path: not null } match)
            {
                Add(match.Engines.First(each => each.Hash == hash), TrustReason.Named, match.Path);
            }
            else if (ReasonToTrust(hash) is { } reason && await KeptAsync(hash, cancellation) is { } files)
            {
                Add(files, reason, leave.IsGuest ? null : leave.Installed.Path);
            }
        }

        named.Where(folder => !folder.Engines.Any(each => each.Hash == maker.Engine)).ToList()
            .ForEach(folder => Add(folder.Engines[^1], TrustReason.Named, folder.Path));
        var hasRecorded = maker.Engine is null ? named.Count > 0 : maker.Engine == own || engines.Exists(each => !each.Use.StandsIn);
        return ([.. engines.OrderBy(each => each.Use.StandsIn)], hasRecorded ? null : await RefusalAsync(place, maker, cancellation));

        void Add(EngineFiles files, TrustReason reason, string? source)
        {
            var standsIn = maker.Engine is { } hash ? hash != files.Hash : reason != TrustReason.Named;
            engines.Add(new TrustedEngine(files, new EngineUse(files.Hash, reason, source) { StandsIn = standsIn }));
        }
    }

    private TrustReason? ReasonToTrust(Digest hash) =>
        leave.Installed.Has(hash) ? TrustReason.Installed : leave.Allowed.Contains(hash) ? TrustReason.Allowed : null;

    private async Task<EngineFiles?> KeptAsync(Digest hash, CancellationToken cancellation) =>
        kept.TryGetValue(hash, out var files) ? files : kept[hash] = await audited.Source.EngineAsync(hash, cancellation);

    private async Task<string> RefusalAsync(ResultPlace place, Maker maker, CancellationToken cancellation)
    {
        var folder = $"{FolderOption} {maker.Release}";
        if (maker.Engine is not { } hash)
        {
            return $"Release {maker.Release} recorded no engine. To replay it with that release, {leave.HowToGive(folder)}";
        }

        // No release's folder holds a user's model.
        var isBundled = ModelCatalog.Bundled.Find(place.Manifest.Model) is not null;
        const string Install = "install the build of the model that made it, with `ist model add`";
        return await KeptAsync(hash, cancellation) is null
            ? $"Its engine, {hash}, did not come with the review. Ask for a bundle that carries it (`ist export` carries a user's model "
                + $"only with --with-models), or {(isBundled ? leave.HowToGive(folder) : Install)}"
            : $"Its engine, {hash}, was not run, because it is not on the list of those installed here, and an engine is code that could "
                + $"print any answer. If you trust it, {leave.HowToGive($"--allow-engine {hash}{(isBundled ? $", or {folder}" : "")}")}";
    }
}
