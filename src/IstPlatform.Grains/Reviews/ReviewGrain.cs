using IstPlatform.Grains.Messages;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Bundles;
using IstPlatform.Ledger.Custody;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling.Computations;
using IstPlatform.Studies;
using Orleans.Placement;

namespace IstPlatform.Grains.Reviews;

/// <param name="Results">The revision's manifest with the operation's results, or null if it has none to add.</param>
internal sealed record EndOperation(OperationEnded Ended, int Revision, Manifest? Results);

/// <summary>Holds any one of the acts, which the canonical form cannot do through their base type.</summary>
internal sealed record AnyAct(ConditioningAccepted? Accepted, VerdictJudged? Judged, RevisionAdopted? Adopted)
{
    public Act Act => Accepted ?? Judged ?? (Act)Adopted!;

    public static AnyAct Of(Act act) => new(act as ConditioningAccepted, act as VerdictJudged, act as RevisionAdopted);
}

[Alias("review")]
internal interface IReviewGrain : IGrainWithStringKey
{
    /// <returns>Whether the caller is to drive it: false if another silo started it, or it has ended.</returns>
    [Alias("start")]
    Task<bool> StartAsync(Carried<StartOperation> command, Carried<Artifact[]> artifacts, Carried<Provenance> by);

    [Alias("cancel")]
    Task CancelAsync(string operation, Carried<Provenance> by);

    /// <summary>Ends an operation, and seals its revision if that gains results.</summary>
    [Alias("end")]
    Task EndAsync(Carried<EndOperation> command, Carried<Provenance> by);

    /// <summary>Records some acts of the committee on one revision, and seals them.</summary>
    [Alias("act")]
    Task ActAsync(Carried<AnyAct[]> acts, Carried<Provenance> by);

    /// <summary>Records a bundle's events in all of the review's streams, whole or not at all.</summary>
    [Alias("import")]
    Task ImportAsync(Carried<ImportedEvents> arrival, Carried<Provenance> by);
}

[GrainType("review"), PreferLocalPlacement]
internal sealed class ReviewGrain(LedgerAccess ledger, ReviewCatalog catalog, SigningKey key, IStudyReader studies) : StreamGrain<Review>(
    ledger), IReviewGrain
{
    public async Task<bool> StartAsync(Carried<StartOperation> command, Carried<Artifact[]> artifacts, Carried<Provenance> by)
    {
        await CatchUpAsync();
        await RecordAsync(by.Value, state => state.Decide(command.Value), artifacts.Value);
        return State.Operations[command.Value.Operation.Operation] is { Ended: null } open && open.Started == command.Value.Operation;
    }

    public async Task CancelAsync(string operation, Carried<Provenance> by)
    {
        await CatchUpAsync();
        await RecordAsync(by.Value, state => state.Decide(new CancellationRequested(operation)));
    }

    public async Task EndAsync(Carried<EndOperation> command, Carried<Provenance> by)
    {
        var (ended, revision, results) = command.Value;
        await CatchUpAsync();
        await RecordAsync(async () =>
        {
            var earlier = await catalog.ManifestAsync(State, revision);
            var firstSeal = ended.Outcome == Outcome.Succeeded && State.LatestSealOf(revision) is null;
            var manifest = await Task.Run(() => results?.AddedTo(earlier)) ?? (firstSeal ? earlier : null);
            var events = Chain(History, State.Decide(ended, addsResults: manifest is not null), by.Value);
            return manifest is null ? new Append(events, []) : await SealAsync(events, revision, manifest, by.Value);
        });
    }

    public async Task ActAsync(Carried<AnyAct[]> acts, Carried<Provenance> by)
    {
        var revision = acts.Value[0].Act.Revision;
        await CatchUpAsync();
        await RecordAsync(async () =>
        {
            var manifest = await catalog.ManifestAsync(State, revision);
            var events = State.Decide(acts.Value.Select(each => each.Act), manifest, by.Value);
            return await SealAsync(Chain(History, events, by.Value), revision, manifest, by.Value);
        });
    }

    /// <remarks>
    /// The events were decided elsewhere, and one transaction must hold them all, so the other streams' grains are not asked. Each
    /// append carries its expected version, and every grain catches up before it next decides or finds out when it appends.
    /// </remarks>
    public async Task ImportAsync(Carried<ImportedEvents> arrival, Carried<Provenance> by)
    {
        var custody = await Ledger.Reader.CatchUpAsync(new StreamHistory<CustodyState>(Streams.Custody(Streams.ReviewOf(History.Stream))));
        var notice = custody.ChainSigned([arrival.Value.Imported], by.Value, Ledger.Clock.GetUtcNow().UtcDateTime, key);
        var additions = await Task.Run(arrival.Value.ToAppends);
        try
        {
            await Ledger.Writer.AppendTogetherAsync([new Append(notice, arrival.Value.Artifacts), .. additions]);
        }
        catch (LedgerException error) when (error.Error == LedgerError.Conflict)
        {
            throw new LedgerException(
                LedgerError.AlreadyExists, "nothing was imported: the review changed meanwhile, or another has one of its operations' ids");
        }
    }

    /// <summary>Follows some events, if there are any, with a seal and its signature.</summary>
    private async Task<Append> SealAsync(List<RecordedEvent> events, int revision, Manifest manifest, Provenance by)
    {
        if (events.Count == 0)
        {
            return new Append([], []);
        }

        manifest = await WithAdviceAsync(manifest, revision, events.Select(each => each.Data).OfType<Act>());
        var unsealed = await Ledger.Reader.UnsealedAsync(State.Id);
        var (heads, stored) = await Task.Run(() => (Artifact.Of(Canonical.ToBytes(unsealed)), Artifact.Of(Canonical.ToBytes(manifest))));
        var history = History.After(events);
        var next = State.NextSeal(revision, manifest, stored.Hash, heads.Hash, key.PublicKey);
        var seal = Chain(history, [next with { Custody = await catalog.CustodyHeadAsync(State.Id) }], by).Single();
        var signature = history.After(seal).Chain([new SealSigned(key.Sign(seal.Bytes))], by, seal.Stamp.Time).Single();
        return new Append([.. events, seal, signature], [heads, stored]);
    }

    /// <param name="made">The acts that are being recorded with this seal.</param>
    private async Task<Manifest> WithAdviceAsync(Manifest manifest, int revision, IEnumerable<Act> made)
    {
        var (review, earlier) = (State, await catalog.ManifestAsync(State, revision));
        var standing = review.StandingActs(revision, await catalog.LapsedActsAsync(review, manifest));
        var judgements = VerdictJudged.LatestOf(standing.Concat(made));
        var adviser = new Adviser(name => studies.Models.Find(name), hashes => Ledger.Reader.ArtifactsAsync(review.Id, hashes));
        return await Task.Run(async () => manifest with
        {
            Advice = await adviser.AdviseAsync(manifest, earlier, []),
            JudgedAdvice = judgements.Length == 0 ? null : await adviser.AdviseAsync(manifest, earlier, judgements),
        });
    }
}
