using IstPlatform.Modelling;
using IstPlatform.Modelling.Advice;
using IstPlatform.Models.Tuna.Projecting;
using static System.FormattableString;

namespace IstPlatform.Models.Tuna.Reading;

/// <summary>Sets up a variant on the real catches, indices and samples, or says why it cannot. No fit has any part in that.</summary>
internal sealed class RealYearReader
{
    private const string Catches = "past catches";

    private readonly LimitsRequest request;
    private readonly StudyContext context;
    private readonly TunaFrame frame;
    private readonly FitInputs model;
    private readonly IndexTable[] indices;
    private readonly TunaFutureReader future;
    private readonly Management management;
    private readonly List<DataSource> sources = [];
    private readonly List<LeftOutSurvey> leftOut = [];
    private readonly List<string> remarks = [];

    public RealYearReader(LimitsRequest request, StudyContext context)
    {
        (this.request, this.context) = (request, context);
        var data = new RealData(request, context);
        (frame, model, indices) = (data.Frame, data.Model, data.Indices);
        future = new TunaFutureReader(request.Settings["future"], [model], frame, context);
        management = future.ReadVariant(request.VariantSettings);
    }

    /// <summary>The agreed catches come before the limit, unless a past year is asked for.</summary>
    private double[] Agreed => request.Year > frame.Last ? management.Agreed : [];

    /// <summary>The year whose limit the procedure sets.</summary>
    private int Year => Math.Min(request.Year, frame.Last + 1) + Agreed.Length;

    public RealLimitsReading Read()
    {
        if (context.Faults.Added > 0 || request.Year <= frame.First)
        {
            return RealLimitsReading.Refused($"the catches begin in {frame.First}, so the first limit can be that of the year after");
        }

        if (request.Year > Year)
        {
            return RealLimitsReading.Refused($"the limit for {request.Year} needs later catches: the study's end in {frame.Last}, which "
                + $"sets the limit of {Year}. Add the data up to {request.Year - 1}, and set years.last to {request.Year - 1}");
        }

        if (NeedsAFit() is { } why)
        {
            return RealLimitsReading.Refused($"{why}. The trials convert with fitted weights, which belong to a hypothesis");
        }

        var isLastCatchRead = management.Procedure is UsersProcedure || (management.Procedure is CpueTrend && Agreed.Length == 0);
        var last = Year - Agreed.Length - 1;
        if (isLastCatchRead && context.Sources.Find(source => source.Use == Catches) is { } catches
            && !catches.Rows().Any(row => row.Year == last))
        {
            return RealLimitsReading.Refused(
                $"the procedure reads the catch of {last}, and {catches.File} has no row for that year; add them, with 0 where none was "
                    + "taken");
        }

        if (Agreed.Length == 0 && request.Year > frame.Last && request.Settings["future"]["agreed_catches"].Items().Count > 0)
        {
            remarks.Add("The catches of future.agreed_catches are set aside, because this variant takes no catch.");
        }
        else if (Agreed.Length > 0)
        {
            var listed = string.Join(", ", Agreed.Select((total, t) => Invariant($"{total:G6} t in {frame.Last + 1 + t}")));
            remarks.Add(Invariant($"These catches were agreed beforehand: {listed}. The procedure starts in {Year}."));
        }

        var year = new RealYear(management.Procedure, frame.First, Year, 0) { Agreed = [.. Agreed.TakeLast(Year - request.Year)] };
        year = management.Procedure switch
        {
            CpueTrend trend => OnTrend(year, trend),
            UsersProcedure users => OnAllData(year, users),
            _ => year,
        };
        return new RealLimitsReading(new RealLimits(year), null)
        {
            Basis = new([.. sources.Where(source => source.Lines.Count > 0)], [.. leftOut], [.. remarks]),
        };
    }

    /// <summary>What the procedure reads that the real data do not give, or null.</summary>
    private string? NeedsAFit()
    {
        var (users, last) = (management.Procedure as UsersProcedure, Year - 1 - frame.First);
        var inNumbers = model.Fisheries.Where(each => each.Unit == Counted.Numbers).FirstOrDefault(each => users is not null
            ? each.Catches.Any(taken => taken > 0)
            : management.Procedure is CpueTrend && Agreed.Length == 0 && each.Catches[last] > 0);
        var other = model.Indices.FirstOrDefault(index =>
            users?.Data.Contains(index.Measure == Counted.Numbers ? DataKind.CpueWeight : DataKind.CpueNumbers) == true);
        return inNumbers is not null
            ? $"the procedure needs catches in tonnes, and those of {inNumbers.Name} are numbers of fish; give them in tonnes"
            : other is null ? null
            : $"the procedure asks for the index {other.Name} in another measure than it was observed in; take that out of its `data`";
    }

    private RealYear OnTrend(RealYear year, CpueTrend trend)
    {
        var index = Index(indices.First(each => each.Name == trend.Index), Year - management.DataLag - trend.Years + 1);
        if (index.Values.Count(value => value > 0) < 2)
        {
            remarks.Add($"The index {trend.Index} has fewer than two values in the years that the rule reads, so its slope counts as 0.");
        }

        Use(Catches, row => Agreed.Length == 0 && row.Year == Year - 1);
        var previous = Agreed.Length > 0 ? Agreed[^1] : model.Fisheries.Sum(fishery => fishery.Catches[Year - 1 - frame.First]);
        return year with { Previous = previous, RealIndices = [index] };
    }

    private RealYear OnAllData(RealYear year, UsersProcedure users)
    {
        var (fleets, lastUsable) = (future.Read(level: 1), Year - management.DataLag);
        Use(Catches, row => !(row.Year >= Year));
        foreach (var name in users.Data.Select(SampledIn).OfType<string>().Distinct())
        {
            Use($"samples of {name}", row => !(row.Year > lastUsable));
            Use($"sample sizes of {name}", row => !(row.Year > lastUsable));
        }

        sources.AddRange(context.Sources.Where(
            source => users.Data.Contains(DataKind.SlicedAges) && source.Use.StartsWith("lengths in season", StringComparison.Ordinal)));
        remarks.Add(RealLimitsReading.AskedAfresh);
        return year with
        {
            Seed = context.Seed,
            FutureFisheries = [.. fleets.Fisheries.Select(fishery => fishery.Name)],
            RealCatches = [.. model.Fisheries.Select(fishery => CatchesOf(fishery, fleets))],
            RealIndices = [.. indices.Select(index => Index(index, frame.First))],
            RealCompositions =
            [
                .. users.Data.Where(kind => SampledIn(kind) is not null).SelectMany(kind => model.Fisheries
                    .Where(fishery => (kind == DataKind.Ages ? fishery.Ages : fishery.Lengths).Length > 0)
                    .Select(fishery => RealYear.SamplesOf(model.Stock, fishery, kind, lastUsable))),
            ],
        };

        static string? SampledIn(DataKind kind) =>
            kind switch { DataKind.Ages => "ages", DataKind.Lengths or DataKind.SlicedAges => "lengths", _ => null };
    }

    /// <summary>An agreed total is shared among the fisheries as in a trial, and counts as taken.</summary>
    private IstPlatform.Procedures.CatchHistory CatchesOf(Fishery fishery, Future fleets)
    {
        double SizeOf(FutureFishery fleet) => fleet.Share
            ?? model.Fisheries[model.IndexOf(fleet.Name)]
                .Catches[(fleets.Split!.First - frame.First)..(fleets.Split.Last + 1 - frame.First)].Sum();
        var share = fleets.Fisheries.Where(fleet => fleet.Name == fishery.Name).Sum(SizeOf) / fleets.Fisheries.Sum(SizeOf);
        return new(fishery.Name, frame.First, [.. fishery.Catches.Take(Year - frame.First), .. Agreed.Select(total => share * total)])
        {
            Unit = "tonnes",
        };
    }

    /// <param name="first">The first year that the procedure reads.</param>
    private RealIndex Index(IndexTable index, int first)
    {
        var last = Year - management.DataLag;
        var values = Enumerable.Repeat(double.NaN, Math.Max(0, last - frame.First + 1)).ToArray();
        foreach (var (year, value, line) in index.Rows)
        {
            var why = year < first ? Invariant($"the rule reads the index from {first} on")
                : year > frame.Last ? Invariant($"years.last is {frame.Last}")
                : year > last ? Invariant($"with future.data_lag {management.DataLag}, the limit of {Year} uses data up to {last}")
                : null;
            if (why is null)
            {
                values[year - frame.First] = value;
            }
            else
            {
                leftOut.Add(new LeftOutSurvey(index.Name, year, value, index.Source.File, line, why));
            }
        }

        sources.Add(index.Source.Where(row => row.Year >= first && row.Year <= last));
        return new RealIndex(index.Name, index.Measure, values);
    }

    private void Use(string use, Func<RowPlace, bool> isRead) =>
        sources.AddRange(context.Sources.Where(source => source.Use == use).Distinct().Select(source => source.Where(isRead)));
}
