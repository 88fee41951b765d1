using System.Text.Json.Serialization;
using IstPlatform.Modelling.Monitoring;
using IstPlatform.Modelling.Results;
using IstPlatform.Modelling.Sampling;
using IstPlatform.Modelling.Statistics;

namespace IstPlatform.Modelling.Computations;

/// <summary>A family of computations, one for each replicate number from 1 up. Its record never holds how many there are.</summary>
public abstract record Replicated : Computation
{
    private protected Replicated()
    {
    }

    /// <summary>The key of one replicate's computation.</summary>
    internal Digest KeyOf(int replicate) => KeyOfMember(Key, replicate);

    /// <param name="family">The key of a conditioning or a projection, of any version.</param>
    internal static Digest KeyOfMember(Digest family, int replicate) => Canonical.Hash(new Member(family, replicate));

    /// <summary>The outputs that these replicates read. All of them are ready before one of these is computed.</summary>
    public abstract IEnumerable<Dependency> Needs(IReadOnlyList<int> replicates);

    private sealed record Member(Digest Of, int Replicate);
}

/// <summary>Fits a trial's free parameters to one resampled data set for each replicate.</summary>
public abstract record Conditioning : Replicated
{
    public override IEnumerable<Dependency> Needs(IReadOnlyList<int> replicates) => [];

    public abstract Fit Condition(int replicate, IOutputs upstream);

    /// <summary>How many parameters a replicate's fit estimates; null where the model does not say.</summary>
    public virtual int? FreeParameters(int replicate) => null;

    /// <summary>
    /// The sample that its replicates are drawn from, if any. Their runs then carry its figures, and can be averaged by them.
    /// </summary>
    public virtual ImportanceSample? SampleBehind() => null;
}

/// <summary>Projects each replicate of a trial under one way to manage. Its key identifies a run.</summary>
public abstract record Projection : Replicated
{
    /// <summary>The statistics that the study adds to the model's; null where there are none.</summary>
    [JsonInclude]
    internal DefinedStatistics? DefinedStatistics { get; init; }

    /// <summary>
    /// It awaits only management decisions, so that one made outside holds no worker; built-in procedures answer at once.
    /// If <paramref name="detail"/> is given, it also receives each year's surveys and limits, which are never stored.
    /// </summary>
    public abstract ValueTask<Projected> ProjectAsync(int replicate, IOutputs upstream, ICollection<Detail>? detail = null);

    /// <summary>
    /// The same projection, with the series that users export and define statistics from. Unless it is overridden, those are the
    /// stored trajectories. Override it to give them in double precision, and to add series that are not worth storing.
    /// </summary>
    public virtual async ValueTask<Traced> TraceAsync(int replicate, IOutputs upstream) =>
        Traced.Of(await ProjectAsync(replicate, upstream));

    /// <summary>
    /// The most replicates that <see cref="ProjectSideBySideAsync"/> takes at once. Leave it at 1 unless they are cheaper together, and
    /// wherever a decision may come from outside.
    /// </summary>
    public virtual int MostSideBySide() => 1;

    /// <summary>Projects several replicates at once. Each must get the bits that it would get alone, whichever others are there.</summary>
    /// <param name="withSeries">Whether each needs the series that <see cref="TraceAsync"/> gives.</param>
    public virtual async ValueTask<Traced[]> ProjectSideBySideAsync(IReadOnlyList<int> replicates, IOutputs upstream, bool withSeries)
    {
        var each = new List<Traced>();
        foreach (var replicate in replicates)
        {
            each.Add(withSeries ? await TraceAsync(replicate, upstream) : new(await ProjectAsync(replicate, upstream), []));
        }

        return [.. each];
    }

    /// <summary>
    /// What each of some real observations would have been in this replicate, with its sampling error; NaN for one that it does not
    /// simulate. Unless it is overridden, that is the value of the traced series of the same name and scope in that year.
    /// </summary>
    public virtual async ValueTask<double[]> ForeseeAsync(int replicate, IOutputs upstream, IReadOnlyList<RealObservation> observations)
    {
        var traced = (await TraceAsync(replicate, upstream)).Series.ToLookup(series => (series.Name, series.Scope));
        return [.. observations.Select(real => traced[(real.Series, real.Scope)].SelectMany(series => series.Years.Zip(series.Values))
            .FirstOrDefault(each => each.First == real.Year, (First: 0, Second: double.NaN)).Second)];
    }

    /// <summary>Null where it does not say. A statistic that reads a series which it lacks is then found out only by running it.</summary>
    public virtual SeriesOutline? OutlineOfSeries() => null;

    /// <summary>The control values of this projection's procedure, by name, with their present values.</summary>
    public virtual IReadOnlyList<NamedValue> Controls() => [];

    /// <summary>The same projection with one of <see cref="Controls"/> changed, or null if it cannot take that value.</summary>
    public virtual Projection? WithControl(string control, double value) => null;

    /// <summary>
    /// Where a tuning searches for a control, if that depends on the procedure; null for <see cref="Model.RangeToTune"/>.
    /// </summary>
    public virtual (double Low, double High)? RangeToTune(string control) => null;

    /// <summary>What the platform records for each of some replicates: the model's output, with the study's own statistics.</summary>
    /// <param name="replicates">No more than <see cref="MostSideBySide"/>.</param>
    internal async ValueTask<Projected[]> OutputsAsync(int[] replicates, IOutputs upstream)
    {
        var traced = await ProjectSideBySideAsync(replicates, upstream, DefinedStatistics is { ReadSeries: true });
        return [.. replicates.Select((replicate, i) => OutputOf(traced[i], replicate, upstream))];
    }

    /// <summary>The groups in which some replicates are projected.</summary>
    internal int[][] InGroups(IEnumerable<int> replicates) => [.. replicates.Chunk(Math.Max(1, MostSideBySide()))];

    internal Projected OutputOf(Traced traced, int replicate, IOutputs upstream)
    {
        if (FitBehind(replicate)?.Conditioning.SampleBehind() is not null && FitOf(replicate, upstream)!.Sample is { } sample)
        {
            traced = traced with { Projected = sample.AddTo(traced.Projected) };
        }

        return DefinedStatistics is null
            ? traced.Projected
            : new ReplicateMeasurer(DefinedStatistics, traced, FitOf(replicate, upstream)).Measure();
    }

    internal Fit? FitOf(int replicate, IOutputs upstream) =>
        FitBehind(replicate) is var (conditioning, number) ? upstream.Get(conditioning, number) : null;

    /// <summary>The fit that a replicate starts from, or null if it needs none.</summary>
    internal (Conditioning Conditioning, int Number)? FitBehind(int replicate) =>
        Needs([replicate]).FirstOrDefault(need => need.Computation is Conditioning) is { Replicates: [var number, ..] } need
            ? ((Conditioning)need.Computation, number)
            : null;
}
