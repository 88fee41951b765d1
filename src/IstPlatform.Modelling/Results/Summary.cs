using System.Buffers.Binary;
using System.Security.Cryptography;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Modelling.Results;

/// <summary>The replicates of a run that gave one <see cref="Notice"/>.</summary>
public sealed record NoticeCount(string What, string Scope, int[] Replicates);

/// <summary>The output of a <see cref="Summary"/>.</summary>
/// <param name="Replicates">How many were asked for, failed ones included.</param>
/// <param name="Numbers">The hash of every replicate's values and failure, and of nothing else.</param>
public sealed record RunSummary(int Replicates, Statistic[] Statistics, FailedReplicate[] Failed, NoticeCount[] Notices, Digest Numbers)
{
    /// <summary>Only for a reference set that weighs its trials by their fits.</summary>
    public LikelihoodFactor[]? LikelihoodFactors { get; init; }
}

/// <summary>A projection with statistics that belong to all its replicates together, and to none alone.</summary>
public interface IPoolsReplicates
{
    IEnumerable<Statistic> Pool(IReadOnlyList<Projected> replicates);
}

/// <summary>The statistics of a run over the selected replicates.</summary>
[ComputationKind("summary", 1)]
public sealed record Summary(Projection Run, Selection Replicates) : Step<RunSummary>
{
    /// <summary>The percentiles to give beyond 5, 50 and 95, in rising order; null for none.</summary>
    public double[]? Percents { get; init; }

    /// <summary>The percentiles as <see cref="Percents"/> has them.</summary>
    internal static double[]? Further(IEnumerable<double> percents) =>
        percents.Except([5, 50, 95]).Order().ToArray() is [_, ..] further ? further : null;

    public override IEnumerable<Dependency> Needs(IOutputs known) =>
        Replicates.Kept(known) is { } kept ? [new Dependency(Replicates), new Dependency(Run, kept)] : [new Dependency(Replicates)];

    public override RunSummary Compute(IOutputs upstream)
    {
        var all = upstream.Get(Replicates).Kept.Select(replicate => (Replicate: replicate, Projected: upstream.Get(Run, replicate)))
            .ToList();
        var statistics = ByStatistic(all).Select(group => Summarise(group.Key.Statistic, group.Key.Scope, group.Value));
        var failed = all.Where(each => each.Projected.Failure is not null)
            .Select(each => new FailedReplicate(each.Replicate, each.Projected.Failure!));
        var notices = all.SelectMany(each => each.Projected.Notices, (each, notice) => (notice.What, notice.Scope, each.Replicate))
            .GroupBy(each => (each.What, each.Scope), each => each.Replicate)
            .Select(group => new NoticeCount(group.Key.What, group.Key.Scope, [.. group]));
        var pooled = (Run as IPoolsReplicates)?.Pool([.. all.Select(each => each.Projected)]) ?? [];
        return new RunSummary(all.Count, [.. statistics, .. pooled], [.. failed], [.. notices], HashNumbers(all));
    }

    private static bool HaveSameNames(Measure[] one, Measure[] other)
    {
        var same = one.Length == other.Length;
        for (var i = 0; same && i < one.Length; i++)
        {
            same = one[i].Statistic == other[i].Statistic && one[i].Scope == other[i].Scope;
        }

        return same;
    }

    /// <summary>The values that are numbers. Names are looked up only where they differ from those of the replicate before.</summary>
    private static OrderedDictionary<(string Statistic, string Scope), Tally> ByStatistic(List<(int Replicate, Projected Projected)> all)
    {
        var tallies = new OrderedDictionary<(string, string), Tally>();
        Measure[] layout = [];
        Tally[] inOrder = [];
        foreach (var measures in all.Select(each => each.Projected.Measures))
        {
            if (!HaveSameNames(measures, layout))
            {
                Array.ForEach(layout = measures, measure => tallies.TryAdd((measure.Statistic, measure.Scope), new Tally(all.Count)));
                inOrder = Array.ConvertAll(measures, measure => tallies[(measure.Statistic, measure.Scope)]);
            }

            for (var i = 0; i < measures.Length; i++)
            {
                inOrder[i].Add(measures[i].Value, measures[i].Weight);
            }
        }

        return tallies;
    }

    private Statistic Summarise(string name, string scope, Tally tally)
    {
        if (tally.Values.Count == 0)
        {
            return Statistic.WithoutValues(name, scope);
        }

        var (sorted, sum, weight) = (tally.Values.ToArray(), tally.Sum, tally.Weight);
        Array.Sort(sorted);
        var sample = Percents is null ? null : new WeightedSample(sorted.Select(value => (value, 1.0)));
        return new Statistic(name, scope,
            Percentiles.WithInterval(sorted, 0.05, Percentiles.P05(sorted)),
            Percentiles.WithInterval(sorted, 0.5, Percentiles.Median(sorted)),
            Percentiles.WithInterval(sorted, 0.95, Percentiles.P95(sorted)),
            sum / weight, sorted.Length)
        {
            Further = Percents?.Select(percent => new FurtherPercentile(percent, sample!.At(percent, sorted.Length))).ToArray(),
            Probability = Run.DefinedStatistics?.Find(name)?.IsProbability == true ? Percentiles.OfShare(sum / weight, sorted.Length)
                : null,
        };
    }

    /// <summary>By replicate, then statistic and scope in ordinal order, with -0 and NaN normalised.</summary>
    private static Digest HashNumbers(List<(int Replicate, Projected Projected)> all)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        using var start = new BinaryWriter(new MemoryStream());
        Measure[] layout = [];
        byte[] named = [];
        int[] places = [];
        foreach (var (replicate, projected) in all)
        {
            var measures = projected.Measures;
            if (!HaveSameNames(measures, layout))
            {
                (named, places) = NamesWithRoom(layout = measures);
            }

            for (var i = 0; i < measures.Length; i++)
            {
                BinaryPrimitives.WriteDoubleLittleEndian(named.AsSpan(places[i]), NumberWriter.Normalised(measures[i].Value));
            }

            start.BaseStream.SetLength(0);
            start.Write(replicate);
            start.Write(projected.Failure ?? "");
            start.Write(measures.Length);
            hash.AppendData(((MemoryStream)start.BaseStream).ToArray());
            hash.AppendData(named);
        }

        return new Digest(hash.GetHashAndReset());
    }

    /// <summary>The names of measures in order, each followed by room for its value, and where that room is.</summary>
    private static (byte[] Bytes, int[] Places) NamesWithRoom(Measure[] measures)
    {
        var (bytes, places) = (new MemoryStream(), new int[measures.Length]);
        using var writer = new BinaryWriter(bytes);
        foreach (var i in Enumerable.Range(0, measures.Length)
            .OrderBy(i => measures[i].Statistic, StringComparer.Ordinal).ThenBy(i => measures[i].Scope, StringComparer.Ordinal))
        {
            writer.Write(measures[i].Statistic);
            writer.Write(measures[i].Scope);
            places[i] = (int)bytes.Length;
            writer.Write(0.0);
        }

        return (bytes.ToArray(), places);
    }

    private sealed class Tally(int replicates)
    {
        public List<double> Values { get; } = new(replicates);

        public double Sum { get; private set; }

        public double Weight { get; private set; }

        public void Add(double value, double weight)
        {
            if (!double.IsNaN(value))
            {
                Values.Add(value);
                Sum += weight * value;
                Weight += weight;
            }
        }
    }
}
