using System.Diagnostics.Metrics;
using IstPlatform.Grains.Scheduling;
using IstPlatform.Ledger;

namespace IstPlatform.Grains;

/// <summary>One silo's instruments, which docs/operations.md lists. They cost next to nothing unless someone listens.</summary>
internal sealed class SiloMetrics : IDisposable
{
    private static readonly KeyValuePair<string, object?>[] Kinds = [new("kind", "fit"), new("kind", "projection"), new("kind", "step")];
    private static readonly InstrumentAdvice<double> Seconds =
        new() { HistogramBucketBoundaries = [0.0001, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100] };

    private readonly Meter meter = new(Release.Tracing.Name, Release.Version);
    private readonly Counter<long> replicates;
    private readonly Counter<long> failures;
    private readonly Counter<long> takeovers;
    private readonly Histogram<double> duration;
    private readonly Histogram<double> commitDelay;

    public SiloMetrics()
    {
        replicates = meter.CreateCounter<long>("ist.replicates", "{replicate}", "Replicates fitted or projected.");
        failures = meter.CreateCounter<long>("ist.failures", "{computation}", "Computations that ended in a failed attempt.");
        takeovers = meter.CreateCounter<long>("ist.takeovers", "{operation}", "Operations picked up after their silo was lost.");
        duration = meter.CreateHistogram("ist.computation.duration", "s", "The time that one computation took.", advice: Seconds);
        commitDelay = meter.CreateHistogram("ist.commit.delay", "s", "From offering events until they are durable.", advice: Seconds);
    }

    public void Observe(string name, string unit, string description, Func<int> read) =>
        meter.CreateObservableGauge(name, read, unit, description);

    public void Computed(JobKind kind, TimeSpan time)
    {
        duration.Record(time.TotalSeconds, Kinds[(int)kind]);
        if (kind != JobKind.Step)
        {
            replicates.Add(1, Kinds[(int)kind]);
        }
    }

    public void Failed(int computations) => failures.Add(computations);

    public void TookOver() => takeovers.Add(1);

    public void Committed(TimeSpan delay) => commitDelay.Record(delay.TotalSeconds);

    public void Dispose() => meter.Dispose();
}
