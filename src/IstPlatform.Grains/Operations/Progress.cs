using IstPlatform.Grains.Scheduling;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Grains.Operations;

/// <summary>How far an operation has come with what it has to compute.</summary>
/// <param name="Fraction">With fits and projections weighted by the time that they take.</param>
public sealed record ProgressReport(
    long FitsDone, long FitsTotal, long ProjectionsDone, long ProjectionsTotal, double Fraction, TimeSpan? TimeLeft);

/// <summary>Adds up an operation's work as it is foreseen, found and finished.</summary>
internal sealed class Progress(OperationQueue queue)
{
    /// <summary>No time left is given once more than this share of the work lies outside what was foreseen and is counted.</summary>
    private const double MostUncounted = 0.25;

    private readonly Dictionary<Digest, Tally> families = [];
    private readonly TimeLeftEstimator timeLeft = new(TimeProvider.System);
    private double fraction;

    public void Foresee(Replicated family, int count) => Change(family, tally => tally with { Foreseen = Math.Max(tally.Foreseen, count) });

    public void Start(Replicated family, int count) => Change(family, tally => tally with { Started = tally.Started + count });

    public void Finish(Replicated family, int count) => Change(family, tally => tally with { Finished = tally.Finished + count });

    public ProgressReport Report()
    {
        lock (families)
        {
            var (fits, projections) = (Sum(JobKind.Fit), Sum(JobKind.Projection));

            // Until both kinds have been timed on this silo, each counts the same.
            var (fitCost, projectionCost) = (fits.Seconds, projections.Seconds) is ({ } fit, { } projection) ? (fit, projection) : (1, 1);
            var all = (fits.Total * fitCost) + (projections.Total * projectionCost);
            var now = all > 0 ? ((fits.Done * fitCost) + (projections.Done * projectionCost)) / all : 0;
            var left = timeLeft.Observe(now);
            fraction = Math.Max(fraction, now);
            return new ProgressReport(fits.Done, fits.Total, projections.Done, projections.Total, fraction, CountsTheWork() ? left : null);
        }
    }

    /// <summary>Steps, such as the pieces of a sampler's chains, are not counted, and a tuning's runs are not foreseen.</summary>
    private bool CountsTheWork()
    {
        var busy = Enum.GetValues<JobKind>().Sum(kind => queue.Finished(kind).Time.TotalSeconds);
        return queue.Finished(JobKind.Step).Time.TotalSeconds <= MostUncounted * busy
            && families.Values.Sum(tally => Math.Max(0, tally.Started - tally.Foreseen))
                <= MostUncounted * families.Values.Sum(tally => tally.Foreseen);
    }

    /// <summary>This silo's queue knows of each job at once; other silos' work is known when their grains answer.</summary>
    private (long Done, long Total, double? Seconds) Sum(JobKind kind)
    {
        var tallies = families.Values.Where(tally => tally.Kind == kind).ToList();
        var (count, time) = queue.Finished(kind);

        // A job whose output could not be recorded is done again, so the queue may have counted more than were asked for.
        var done = Math.Clamp(count, tallies.Sum(tally => tally.Finished), tallies.Sum(tally => tally.Started));
        return (done, tallies.Sum(tally => Math.Max(tally.Foreseen, tally.Started)), count > 0 ? time.TotalSeconds / count : null);
    }

    private void Change(Replicated family, Func<Tally, Tally> change)
    {
        lock (families)
        {
            families[family.Key] = change(
                families.GetValueOrDefault(family.Key, new(family is Conditioning ? JobKind.Fit : JobKind.Projection)));
        }
    }

    private readonly record struct Tally(JobKind Kind, long Foreseen = 0, long Started = 0, long Finished = 0);
}
