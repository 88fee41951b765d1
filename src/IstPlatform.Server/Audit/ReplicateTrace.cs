using IstPlatform.Engine.Protocol;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Engines;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Server.Api;

namespace IstPlatform.Server.Audit;

/// <summary>Projects one replicate again to get its year-by-year account, which is never stored.</summary>
internal sealed class ReplicateTrace(AuditedReview audited, ResultPlace place, ReviewRecord record, RevisionEngines engines)
{
    /// <summary>Takes the account of the first engine that gives the recorded bits or, if none does, this build's.</summary>
    /// <exception cref="LedgerException">The result has no such replicate, or no engine that may run can project it.</exception>
    public async Task AddToAsync(
        V1.Explanation explanation, int replicate, EngineFinder finder, Maker maker, CancellationToken cancellation)
    {
        var recorded = HashedOutputs.HashOf(await RecordedAsync(replicate, cancellation));
        var (own, why) = await AskAsync(engines.Own);
        if (own?.Hash == recorded)
        {
            Add(own, finder.Own(place));
            return;
        }

        var (others, refusal) = await finder.OthersAsync(place, maker, cancellation);
        var remarks = new List<string>();
        foreach (var engine in others)
        {
            var (account, failure) = await AskAsync(await engines.HostAsync(engine, cancellation));
            if (account?.Hash == recorded)
            {
                Add(account, engine.Use);
                return;
            }

            remarks.Add($"{engine.Use}, but did not reproduce it: {failure}");
        }

        var rest = string.Concat(remarks.Append(refusal).OfType<string>().Select(remark => $". {remark}"));
        Add(own ?? throw new LedgerException(
            LedgerError.ResultsMissing, $"this build cannot project that run, which release {maker.Release} made: {why}{rest}"),
            finder.Own(place));
        explanation.Caveats.Add($"Replicate {replicate} came out otherwise than it is on record, so its years are this build's{rest}.");

        async Task<(Account?, string)> AskAsync(IEngine engine) => engine.Opened.Fault is { } fault
            ? (null, fault)
            : await engine.AskAsync(new EngineRequest(place.InStudy, replicate), cancellation) is var reply && reply.Account is null
                ? (null, reply.Failure ?? "it finds no such run in the study")
                : (reply.Account, "its numbers differ");

        void Add(Account account, EngineUse? engine)
        {
            explanation.Details.AddRange(account.Details.OrderBy(detail => detail.Year).Select(Messages.Of));
            explanation.Replicate = new V1.ReplicateAccount
            {
                Number = replicate,
                Identical = account.Hash == recorded,
                Parameters = { account.Parameters.Select(each => Number(each.Name, "", each.Value)) },
                Measures = { account.Measures.Select(each => Number(each.Statistic, each.Scope, each.Value)) },
                Failure = account.Failure ?? "",
                Engine = AuditMessages.Of(engine),
            };
        }
    }

    private static V1.NamedNumber Number(string name, string scope, double value) => new() { Name = name, Scope = scope, Value = value };

    private async Task<Projected> RecordedAsync(int replicate, CancellationToken cancellation)
    {
        if (place.Run is not { } run)
        {
            throw LedgerException.Invalid("replicate", $"{place.Subject} is not one run, and so has no replicate {replicate} to follow");
        }

        var projections = await record.ProjectionsAsync(run.Projection, [replicate]);
        var kept = place.Kind != ResultKind.Threshold && place.Manifest.Trial(place.Trial)?.Selection.Artifact is { } selection
            ? Canonical.FromBytes<Selected>(await audited.Source.ArtifactAsync(selection, cancellation)).Kept
            : null;
        if (kept?.Contains(replicate) != false && projections.TryGetValue(replicate, out var recorded))
        {
            return recorded;
        }

        var known = kept switch
        {
            null or [] => "",
            [.., var last] when last == kept.Length => $"; it has 1 to {last}",
            _ => $"; it keeps {string.Join(", ", kept.Take(20))}{(kept.Length > 20 ? ", ..." : "")}",
        };
        throw LedgerException.Invalid("replicate", $"{place.Subject} has no replicate {replicate}{known}");
    }
}
