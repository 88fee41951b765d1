using IstPlatform.Models.Procedures.Cla;
using IstPlatform.Models.Results;
using static System.FormattableString;

namespace IstPlatform.Models.Procedures.Rmp;

/// <summary>Applies the RMP's rules in their order: the CLA, cascading, phase-out, sex ratio, other removals, capping.</summary>
internal sealed class RmpManager : Manager
{
    private const string Unverified = "unverified formula";

    private readonly RevisedManagementProcedure rmp;
    private readonly ClaPrecision precision;
    private readonly ICollection<Detail>? detail;
    private readonly Small[] smallAreas;
    private readonly Group[] cascades;
    private readonly Group[] caps;
    private readonly Region[] regions;
    private int? assessed;

    public RmpManager(RevisedManagementProcedure rmp, Records records, ClaPrecision precision, ICollection<Detail>? detail)
    {
        (this.rmp, this.precision, this.detail) = (rmp, precision, detail);
        smallAreas = [.. rmp.SmallAreas.Select(area => new Small(new Region(rmp, records, area.Areas), records.IndexOf(area.CatchIn)))];
        Group Grouping(string[] areas)
        {
            var region = new Region(rmp, records, areas);
            return new Group(region, [.. smallAreas.Where(small => region.Contains(small.Region))]);
        }

        (cascades, caps) = ([.. rmp.Cascades.Select(Grouping)], [.. rmp.Caps.Select(Grouping)]);
        regions = [.. smallAreas.Select(small => small.Region), .. cascades.Concat(caps).Select(group => group.Region)];
        foreach (var small in smallAreas)
        {
            small.IsCascaded = cascades.Any(group => group.Members.Contains(small));
            small.OtherRemovals = small.Region.Areas.Sum(area => records.Areas[area].OtherRemovals);
        }
    }

    /// <summary>Each Small Area's limit in the latest year set.</summary>
    public IEnumerable<(string Name, double Limit)> SmallAreaLimits => smallAreas.Select(small => (small.Region.Name, small.Limit));

    public override ValueTask SetLimitsAsync(int year, double[] limits)
    {
        var due = assessed is null || year >= assessed + rmp.BlockYears;
        if (due || rmp.ReassessOnSurvey)
        {
            foreach (var region in regions)
            {
                due |= region.TakeSurveys(year);
            }
        }

        if (due)
        {
            Assess(year);
        }

        SetYearlyLimits(year);
        Array.Clear(limits);
        foreach (var small in smallAreas)
        {
            limits[small.CatchIn] = small.Limit;
        }

        return ValueTask.CompletedTask;
    }

    /// <summary>Sets the limits that hold through a block.</summary>
    public void Assess(int year)
    {
        assessed = year;
        foreach (var region in regions)
        {
            region.TakeSurveys(year);
        }

        foreach (var small in smallAreas)
        {
            small.BlockLimit = small.IsCascaded ? 0 : Cla(small.Region, year, "Small Area");
            small.FemaleShare = rmp.SexRatioYears is { } years ? small.Region.FemaleShare(year, years) : 0;
        }

        foreach (var (region, members) in cascades)
        {
            var (limit, total) = (Cla(region, year, "Combination Area"), 0.0);
            foreach (var small in members)
            {
                total += small.BlockLimit = small.Region.CascadeAbundance();
            }

            foreach (var small in members)
            {
                var share = total > 0 ? small.BlockLimit / total : 0;
                small.BlockLimit = share * limit;
                detail?.Add(new Detail(year, small.Region.Name, "cascading", small.BlockLimit, Invariant($"{share:0.0%} of the limit of {region.Name}")));
            }
        }

        foreach (var cap in caps)
        {
            cap.Limit = Cla(cap.Region, year, "capping area");
        }
    }

    /// <summary>Sets each Small Area's limit for one year of the block.</summary>
    public void SetYearlyLimits(int year)
    {
        foreach (var small in smallAreas)
        {
            var (name, limit) = (small.Region.Name, small.BlockLimit);

            // min(1, max(0, 1 - step (t - y - n))), where y is the year of the latest estimate.
            if (rmp.PhaseOut is { } phaseOut && small.Region.Estimates is [.., var latest])
            {
                var factor = Math.Clamp(1 - (phaseOut.Step * (year - latest.Year - phaseOut.AfterYears)), 0, 1);
                limit *= factor;
                detail?.Add(new Detail(year, name, "phase-out", limit, Invariant($"times {factor:0.###}; the latest estimate is from {latest.Year}")));
            }

            // Where females were a share f > 0.5 of the recent catch, the limit is multiplied by 0.5 / f.
            if (rmp.SexRatioYears is not null)
            {
                var factor = 0.5 / Math.Max(0.5, small.FemaleShare);
                limit *= factor;
                detail?.Add(new Detail(year, name, "sex ratio", limit,
                    Invariant($"times {factor:0.###}; {small.FemaleShare:0.0%} of the recent catch was female ({Unverified})")));
            }

            if (small.OtherRemovals > 0)
            {
                limit = Math.Max(0, limit - small.OtherRemovals);
                detail?.Add(new Detail(year, name, "other removals", limit, Invariant($"less {small.OtherRemovals} ({Unverified})")));
            }

            small.Limit = limit;
        }

        foreach (var cap in caps)
        {
            var sum = cap.Members.Sum(small => small.Limit);
            var factor = sum > cap.Limit ? cap.Limit / sum : 1;
            foreach (var small in cap.Members)
            {
                small.Limit *= factor;
                detail?.Add(new Detail(year, small.Region.Name, "capping", small.Limit, Invariant($"times {factor:0.###}, for {cap.Region.Name}")));
            }
        }
    }

    public override void Dispose()
    {
        Array.ForEach(regions, region => region.Dispose());
        base.Dispose();
    }

    private double Cla(Region region, int year, string kind)
    {
        var limit = region.Assess(year, precision);
        detail?.Add(new Detail(year, region.Name, "catch limit algorithm", limit, region.Estimates switch
        {
            [] => $"{kind} with no usable estimate",
            [var only] => Invariant($"{kind} with one estimate: {only.Estimate:G6} in {only.Year}"),
            [.., var last] => Invariant($"{kind} with {region.Estimates.Count} estimates; the latest is {last.Estimate:G6} in {last.Year}"),
        }));
        return limit;
    }

    private sealed class Small(Region region, int catchIn)
    {
        public Region Region => region;

        public int CatchIn => catchIn;

        public bool IsCascaded { get; set; }

        public double OtherRemovals { get; set; }

        public double FemaleShare { get; set; }

        public double BlockLimit { get; set; }

        public double Limit { get; set; }
    }

    private sealed record Group(Region Region, Small[] Members)
    {
        public double Limit { get; set; }
    }
}
