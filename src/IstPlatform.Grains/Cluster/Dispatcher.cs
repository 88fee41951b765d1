using System.Diagnostics;
using IstPlatform.Grains.Scheduling;
using IstPlatform.Ledger;
using Orleans.Runtime.Placement;

namespace IstPlatform.Grains.Cluster;

/// <summary>
/// Spreads one operation's work over the silos that have its models. A silo is given only enough to keep its workers fed, and the
/// rest waits here, so that it goes to whichever silo comes free or joins. Work that is lost with a silo is sent again.
/// </summary>
internal sealed class Dispatcher(Peers peers, string operation) : IDisposable
{
    private static readonly TimeSpan SurveyInterval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>Well beyond the time that a cluster takes to declare a silo dead.</summary>
    private static readonly TimeSpan LongestLoss = TimeSpan.FromMinutes(2);

    private readonly Dictionary<SiloAddress, Load> loads = [];
    private readonly Queue<TaskCompletionSource<Load>>[] waiting = [new(), new()];
    private readonly PeriodicTimer timer = new(SurveyInterval);

    /// <summary>Finds the silos, and keeps looking until it is disposed of.</summary>
    /// <returns>How many workers they have now.</returns>
    public async Task<int> StartAsync()
    {
        await SurveyAsync().WaitAsync(SurveyInterval, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _ = Task.Run(async () =>
        {
            Activity.Current = null;
            while (await timer.WaitForNextTickAsync())
            {
                await SurveyAsync().WaitAsync(SurveyInterval).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        });
        lock (loads)
        {
            return loads.Values.Sum(load => load.Workers);
        }
    }

    /// <summary>Makes a grain call. A grain that is not active yet starts where there is most room; a step's starts here.</summary>
    /// <param name="call">Is told whether an earlier try may have reached the grain.</param>
    public async Task<T> SendAsync<T>(JobKind kind, Func<bool, Task<T>> call, CancellationToken cancellation)
    {
        for (var tries = 0; ; tries++)
        {
            var load = kind == JobKind.Step ? null : await TakeAsync(kind).WaitAsync(cancellation);
            try
            {
                RequestContext.Set(IPlacementDirector.PlacementHintKey, load?.Silo ?? peers.Self);
                return await call(tries > 0);
            }
            catch (Exception error) when (MayPass(error) && !cancellation.IsCancellationRequested && tries * RetryInterval < LongestLoss)
            {
                Shun(load);
            }
            finally
            {
                Release(kind, load);
            }

            await Task.Delay(RetryInterval, cancellation);
        }
    }

    public void Dispose() => timer.Dispose();

    /// <summary>
    /// Orleans places a grain anywhere if the chosen silo has just gone, and a silo that lacks the model then refuses it.
    /// </summary>
    private static bool MayPass(Exception error) =>
        Peers.IsLoss(error) || error is NotSupportedException or LedgerException { Error: LedgerError.Unavailable };

    private Task SurveyAsync()
    {
        var others = peers.Others.ToList();
        Note(peers.Self, peers.OwnCapacity);
        lock (loads)
        {
            loads.Keys.Except([peers.Self, .. others]).ToList().ForEach(gone => loads.Remove(gone));
        }

        return Task.WhenAll(others.Select(async silo => Note(silo, await peers.CapacityOfAsync(silo))));
    }

    private void Note(SiloAddress silo, Capacity? capacity)
    {
        lock (loads)
        {
            var load = loads.GetValueOrDefault(silo) ?? (loads[silo] = new Load(silo));
            (load.Workers, load.Rivals) = (capacity?.Workers ?? 0, capacity?.Operations.Count(other => other != operation) ?? 0);
            Deal(JobKind.Fit);
            Deal(JobKind.Projection);
        }
    }

    /// <summary>Until it next answers a survey.</summary>
    private void Shun(Load? load)
    {
        lock (loads)
        {
            load?.Workers = 0;
        }
    }

    private Task<Load> TakeAsync(JobKind kind)
    {
        var turn = new TaskCompletionSource<Load>(TaskCreationOptions.RunContinuationsAsynchronously);
        lock (loads)
        {
            waiting[(int)kind].Enqueue(turn);
            Deal(kind);
        }

        return turn.Task;
    }

    private void Release(JobKind kind, Load? load)
    {
        if (load is not null)
        {
            lock (loads)
            {
                load.Sent[(int)kind]--;
                Deal(kind);
            }
        }
    }

    private void Deal(JobKind kind)
    {
        while (waiting[(int)kind].Count > 0 && loads.Values.Where(load => load.HasRoom(kind)).MinBy(load => load.Wait(kind)) is { } freest)
        {
            freest.Sent[(int)kind]++;
            waiting[(int)kind].Dequeue().SetResult(freest);
        }
    }

    /// <summary>One silo, and how many fits and how many runs of this operation it has in hand.</summary>
    private sealed class Load(SiloAddress silo)
    {
        public SiloAddress Silo => silo;

        public int[] Sent { get; } = new int[2];

        public int Workers { get; set; }

        /// <summary>The other operations with which it shares its workers.</summary>
        public int Rivals { get; set; }

        /// <summary>A fit may take far less time than its commit. A run has many replicates, and fills many workers.</summary>
        public bool HasRoom(JobKind kind) => Workers > 0 && Sent[(int)kind] < (kind == JobKind.Fit ? 64 * Workers : 3 + (Workers / 4));

        /// <summary>In proportion to the time until one more would be done.</summary>
        public double Wait(JobKind kind) => (Sent[(int)kind] + 1.0) * (Rivals + 1) / Workers;
    }
}
