using IstPlatform.Engine.Protocol;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Outside;
using IstPlatform.Modelling.Results;
using IstPlatform.Studies;

namespace IstPlatform.Engine;

/// <summary>This build as an engine. The same code answers in this process today, and in a later release's child process.</summary>
public sealed class StudyEngine(StudyReading reading, IRecord record, int workers, Action? onReplicate = null) : IEngine
{
    private readonly DecisionsOnRecord decisions = new(record);
    private readonly Recomputation work = new(workers) { OnReplicate = onReplicate };
    private readonly Dictionary<(Digest Key, int Replicate), Digest> hashes = [];

    public Opened Opened => field ??= reading.Study is { } study ? new(Outline.Of(study), null) : new(null, $"{reading.Faults[0]}");

    public async Task<EngineReply> AskAsync(EngineRequest request, CancellationToken cancellation)
    {
        var (place, study) = (request.Place, reading.Study!);
        if ((request.Replicate is null ? place.StepIn(study) : place.SummaryIn(study)) is not { } step)
        {
            return new EngineReply(null);
        }

        work.Outputs.Decisions = decisions;
        if (place.Run is { } keyOnRecord && place.SummaryIn(study) is { } summary)
        {
            decisions.FindUnder(summary.Run, keyOnRecord);
        }

        var reply = new EngineReply(step.Key) { UsesRecordedDecisions = OutsideProcedure.CodeIn([step]).Count > 0 };
        if (request.Replicate is { } replicate)
        {
            return reply with { Account = await AccountAsync(((Summary)step).Run, replicate, cancellation) };
        }

        await work.ComputeAsync(new Dependency(step), cancellation);
        return reply with
        {
            Output = BytesOf(step),
            Upstream = step.Key == place.Key ? UpstreamOf(step) : null,
            Basis = place.LimitsIn(study)?.Basis,
        };
    }

    private byte[] BytesOf(Step step) => Canonical.ToBytes(work.Outputs.FindOutput(step)!, step.OutputType);

    private HashedOutputs[] UpstreamOf(Step result)
    {
        var (found, seen) = (new List<HashedOutputs>(), new HashSet<(Digest, int)>());
        Add(new Dependency(result));
        return [.. found];

        void Add(Dependency need)
        {
            // They are marked before their needs are followed, because a replicate may need earlier ones of its own family.
            var (computation, step) = (need.Computation, need.Computation as Step);
            if ((step is null ? need.Replicates : [0]).Where(each => seen.Add((computation.Key, each))).ToList() is [_, ..] unseen)
            {
                (step?.Needs(work.Outputs) ?? ((Replicated)computation).Needs(unseen)).ToList().ForEach(Add);
                found.Add(new HashedOutputs(
                    OutputName.Of(step is null ? new Dependency((Replicated)computation, unseen) : need),
                    [.. unseen.Select(replicate => HashOf(computation, replicate))]));
            }
        }
    }

    private Digest HashOf(Computation computation, int replicate) => hashes.TryGetValue((computation.Key, replicate), out var known)
        ? known
        : hashes[(computation.Key, replicate)] = computation switch
        {
            Conditioning conditioning => HashedOutputs.HashOf(work.Outputs.Get(conditioning, replicate)),
            Projection projection => HashedOutputs.HashOf(work.Outputs.Get(projection, replicate)),
            _ => Digest.Of(BytesOf((Step)computation)),
        };

    /// <summary>Unlike a replay, an account takes what is on record, which spares a fit that can take minutes.</summary>
    private async Task<Account> AccountAsync(Projection run, int replicate, CancellationToken cancellation)
    {
        var own = new Recomputation(workers) { Outputs = { Decisions = decisions } };
        var needs = run.Needs([replicate]).ToList();
        foreach (var need in needs)
        {
            foreach (var (replicates, bytes) in await record.ReadAsync(OutputName.Of(need)))
            {
                if (need.Computation is Step step)
                {
                    own.Outputs.Add(step, Canonical.FromBytes(bytes, step.OutputType));
                }
                else if (need.Computation is Conditioning conditioning)
                {
                    own.Outputs.Add(conditioning, replicates[0], StoredFit.FromBytes(bytes));
                }
            }

            await own.ComputeAsync(need, cancellation);
        }

        var fits = needs.Where(need => need.Computation is Conditioning)
            .SelectMany(need => need.Replicates, (need, number) => own.Outputs.Get((Conditioning)need.Computation, number));
        var details = new List<Detail>();
        var projected = await run.ProjectAsync(replicate, own.Outputs, details);
        projected = run.DefinedStatistics is null
            ? run.OutputOf(new Traced(projected, []), replicate, own.Outputs)
            : (await run.OutputsAsync([replicate], own.Outputs))[0];
        return new Account(
            HashedOutputs.HashOf(projected), [.. fits.SelectMany(fit => fit.Parameters)], projected.Measures, [.. details],
            projected.Failure);
    }
}
