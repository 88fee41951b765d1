using IstPlatform.Ledger.Seals;
using IstPlatform.Models.Results;
using IstPlatform.Server.Api;
using IstPlatform.Server.Results;

namespace IstPlatform.Server.Reviews;

/// <summary>What differs between two editions of a review.</summary>
internal sealed class Comparison(Editions editions, Edition from, Edition to)
{
    public async Task<V1.RevisionDiff> DescribeAsync(CancellationToken cancellation)
    {
        var diff = new V1.RevisionDiff
        {
            FromEdition = from.ToMessage(),
            ToEdition = to.ToMessage(),
            Changes = { to.Review.ChangesBetween(from.Revision.Number, to.Revision.Number).Select(Messages.Of) },
            ChangedFiles = { from.Revision.PathsChangedIn(to.Revision.Recorded.Files) },
        };
        await AddResultsAsync(diff, cancellation);
        var (before, after) = (await editions.VerdictsAsync(from, cancellation), await editions.VerdictsAsync(to, cancellation));
        diff.Flipped.AddRange(after.Verdicts
            .Join(before.Verdicts, now => (now.Trial, now.Variant), was => (was.Trial, was.Variant),
                (now, was) => new V1.FlippedVerdict { Before = was, After = now })
            .Where(pair => pair.Before.Grade != pair.After.Grade));
        diff.Advice.AddRange(after.Advice
            .Join(before.Advice, now => now.Variant, was => was.Variant, (now, was) => new V1.ChangedAdvice { Before = was, After = now })
            .Where(pair => pair.Before.Recommendation != pair.After.Recommendation));
        return diff;
    }

    /// <summary>The two 95% intervals do not overlap, or only one of the percentiles exists.</summary>
    internal static bool HasMoved(Percentile before, Percentile after) =>
        before.High < after.Low || after.High < before.Low || double.IsNaN(before.Value) != double.IsNaN(after.Value);

    private static OrderedDictionary<(string Trial, string Variant), Output> RunsOf(Edition edition) => new(edition.Manifest.Trials
        .SelectMany(trial => trial.Runs.Where(run => run.Summary.Exists),
            (trial, run) => KeyValuePair.Create((trial.Name, run.Name), run.Summary)));

    private static V1.RunName NameOf((string Trial, string Variant) run) => new() { Trial = run.Trial, Variant = run.Variant };

    private static IEnumerable<V1.Point> Moved(Statistic before, Statistic after) =>
        new[]
        {
            (V1.Point.P05, before.P05, after.P05), (V1.Point.Median, before.Median, after.Median), (V1.Point.P95, before.P95, after.P95),
        }.Where(point => HasMoved(point.Item2, point.Item3)).Select(point => point.Item1);

    private async Task AddResultsAsync(V1.RevisionDiff diff, CancellationToken cancellation)
    {
        var (before, after) = (RunsOf(from), RunsOf(to));
        diff.RunsAdded.AddRange(after.Keys.Except(before.Keys).Select(NameOf));
        diff.RunsRemoved.AddRange(before.Keys.Except(after.Keys).Select(NameOf));
        var old = await editions.ReadAsync<RunSummary>(from, before.Values, cancellation);
        var current = await editions.ReadAsync<RunSummary>(to, after.Values, cancellation);
        foreach (var run in after.Keys.Where(before.ContainsKey))
        {
            var pairs = current[after[run].Key].Statistics.Index().Join(old[before[run].Key].Statistics.Index(),
                now => (now.Item.Name, now.Item.Scope), was => (was.Item.Name, was.Item.Scope), (now, was) => (was, now));
            foreach (var (was, now) in pairs)
            {
                diff.ResultsCompared++;
                diff.ResultsChanged += was.Item == now.Item ? 0 : 1;
                if (Moved(was.Item, now.Item).ToList() is [_, ..] points)
                {
                    diff.Moved.Add(new V1.MovedResult
                    {
                        Trial = run.Trial,
                        Variant = run.Variant,
                        Before = ResultMessages.Of(from.IdOf(before[run]).At(was.Index), was.Item),
                        After = ResultMessages.Of(to.IdOf(after[run]).At(now.Index), now.Item),
                        Points = { points },
                    });
                }
            }
        }
    }
}
