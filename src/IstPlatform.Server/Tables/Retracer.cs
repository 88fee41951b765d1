using IstPlatform.Engine;
using IstPlatform.Engine.Protocol;
using IstPlatform.Ledger;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Monitoring;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Server.Tables;

/// <summary>Projects replicates again from the stored fits and outside decisions, and holds each to the output on record.</summary>
internal sealed class Retracer(StoredReplicates stored, int workers)
{
    /// <summary>The variants of a trial share them.</summary>
    private readonly RecentItems<(Digest, int), Fit> fits = new(1000);

    private (Digest Run, DecisionsOnRecord Source)? decisions;

    /// <returns>The series of each replicate, in order.</returns>
    /// <exception cref="LedgerException">This build gives other numbers than are on record.</exception>
    public async Task<YearlySeries[][]> TraceAsync(Projection run, int[] replicates, bool withPast)
    {
        var (upstream, recorded) = (await UpstreamAsync(run, replicates), await stored.ProjectionsAsync(run.Key, replicates));
        var series = new YearlySeries[replicates.Length][];
        await EachAsync(replicates.Length, async i =>
        {
            var traced = await run.TraceAsync(replicates[i], upstream);
            if (HashedOutputs.HashOf(run.OutputOf(traced, replicates[i], upstream)) != HashedOutputs.HashOf(recorded[replicates[i]]))
            {
                throw new LedgerException(LedgerError.ResultsMissing, $"replicate {replicates[i]} of {run.Kind.Name} comes out otherwise "
                    + "than it is on record, so its trajectories would not be those of the results; `ist replay` measures the difference");
            }

            var fit = withPast ? run.FitOf(replicates[i], upstream) : null;
            series[i] = Array.ConvertAll(traced.Series, each => each.WithPast(fit));
        });
        return series;
    }

    /// <returns>For each replicate in order, what these observations would have been.</returns>
    public async Task<double[][]> ForeseeAsync(Projection run, int[] replicates, RealObservation[] observations)
    {
        var (upstream, values) = (await UpstreamAsync(run, replicates), new double[replicates.Length][]);
        await EachAsync(replicates.Length, async i => values[i] = await run.ForeseeAsync(replicates[i], upstream, observations));
        return values;
    }

    private async Task EachAsync(int count, Func<int, ValueTask> project)
    {
        var options = new ParallelOptions { MaxDegreeOfParallelism = workers, CancellationToken = stored.Cancellation };
        Checkpoints.Install(stored.Cancellation.ThrowIfCancellationRequested);
        await Parallel.ForAsync(0, count, options, (i, _) => project(i));
    }

    private async Task<OutputSet> UpstreamAsync(Projection run, int[] replicates)
    {
        decisions = decisions?.Run == run.Key ? decisions : (run.Key, new DecisionsOnRecord(stored.Record));
        var upstream = new OutputSet { Decisions = decisions!.Value.Source };
        foreach (var need in run.Needs(replicates))
        {
            switch (need.Computation)
            {
                case Conditioning conditioning:
                    await AddFitsAsync(upstream, conditioning, need.Replicates);
                    break;
                case Projection other:
                    foreach (var (replicate, projected) in await stored.ProjectionsAsync(other.Key, need.Replicates))
                    {
                        upstream.Add(other, replicate, projected);
                    }

                    break;
                case Step step:
                    upstream.Add(step, Canonical.FromBytes((await stored.Record.ReadAsync(OutputName.Of(need)))[0].Bytes, step.OutputType));
                    break;
            }
        }

        return upstream;
    }

    private async Task AddFitsAsync(OutputSet upstream, Conditioning conditioning, IReadOnlyList<int> replicates)
    {
        var unread = new List<int>();
        foreach (var replicate in replicates)
        {
            if (fits.Find((conditioning.Key, replicate)) is { } known)
            {
                upstream.Add(conditioning, replicate, known);
            }
            else
            {
                unread.Add(replicate);
            }
        }

        await foreach (var (replicate, fit) in stored.FitsAsync(conditioning.Key, unread))
        {
            upstream.Add(conditioning, replicate, fits.Keep((conditioning.Key, replicate), fit));
        }
    }
}
