using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Models.Whales.Reading.Declarations;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>Reads the parts under <c>conditioning.likelihood</c>. A part's name is its kind unless it has a <c>kind</c>.</summary>
internal sealed class LikelihoodReader(
    Population population, StockStructure structure, RealEstimates estimates, NamedHunt[] hunts, Frame frame, StudyContext context)
{
    /// <summary>Of the parts that have been read.</summary>
    public WhaleDataCheck Check { get; } = new(population, frame, context);

    public LikelihoodPart[] Read(Setting likelihood)
    {
        var read = likelihood.SetEntries().Select(entry => (Setting: entry.Value, Part: Read(entry.Key, entry.Value))).ToList();
        read.ForEach(each => Check.Add(each.Setting, each.Part));
        var parts = read.Select(each => each.Part).OfType<LikelihoodPart>();

        // The sum's order must not depend on the file's.
        return [.. parts.GroupBy(part => part.GetType().Name).OrderBy(kind => kind.Key, StringComparer.Ordinal)
            .SelectMany(kind =>
                kind.Count() == 1 ? kind.AsEnumerable() : kind.OrderBy(part => Canonical.Hash(part).ToString(), StringComparer.Ordinal))];
    }

    private LikelihoodPart? Read(string name, Setting part)
    {
        var kind = part.Node is MapNode map && map.Find("kind") is not null ? part["kind"].Choice("kind")
            : part.IsKnown("kind of likelihood part", name, ConditioningSettings.Kinds) ? name : null;
        _ = kind is null ? null : part.As(kind)["kind"];
        return kind switch
        {
            "abundance" =>
                part.Check(estimates.Full.Length > 0 || context.Faults.Added > 0, () => "the setting 'abundance' gives no estimates")
                ? new AbundancePart(estimates.Full) : null,
            "minimum_abundance" => ReadMinima(part),
            "stock_share" or "survival_ratio" or "tags" when !IsBySubArea(name, part) => null,
            "catch_not_taken" => new CatchNotTakenPart(part["sd"].Number()),
            "depletion" => new DepletionPart(Stock(part["stock"]), part["target"].Number(), part["sd"].Number()),
            "stock_share" => ReadStockShare(part),
            "survival_ratio" => ReadSurvivalRatio(part),
            "tags" => ReadTags(part),
            null => null,
            _ => new SharePartsReader(population, structure, hunts, frame, context).Read(kind, part),
        };
    }

    /// <summary>These parts follow each sub-area's one hunt age by age. After this fault their keys are not called unknown too.</summary>
    private bool IsBySubArea(string name, Setting part)
    {
        var isPlain = population.Mixing.ByClass is null && population.Hunts.All(hunt => hunt.SubArea is null);
        if (!isPlain)
        {
            part.IgnoreKeys();
        }

        return part.Check(isPlain, () => $"'{name}' cannot be fitted with mixing.ages, season, hunts or incidental");
    }

    private AbundancePart ReadMinima(Setting part)
    {
        part.Check(estimates.Minima.Length > 0 || context.Faults.Added > 0, () => "estimates.minima names no area that has an estimate");
        return new AbundancePart(estimates.Minima) { MinimumSd = part["sd"].Number() };
    }

    private string Stock(Setting setting) =>
        structure.IsSound ? setting.OneOf("stock", population.Stocks, population.Stocks is [var only] ? only : null) ?? "" : "";

    private StockSharePart ReadStockShare(Setting part)
    {
        var weight = part["first_matrix_weight"].Number();
        return new StockSharePart(Stock(part["stock"]),
            part["sub_area"].OneOf("sub-area", frame.SubAreas) ?? "", part["target"].Number(),
            part["sd"].Number(), population.Mixing.Draw is null ? null : weight);
    }

    private SurvivalRatioPart ReadSurvivalRatio(Setting part)
    {
        var aged = YearlyTable.Read(part["aged_samples"], "n_aged", "animals aged", Topic.Data, frame, context);
        return new SurvivalRatioPart(Estimate(part["numerator"]), Estimate(part["denominator"]),
            BiologyReader.Age(part["minimum_age"], frame), part["weight"].Number());

        SurvivalEstimate Estimate(Setting setting)
        {
            string[] names = [.. setting["sub_areas"].Items().Select(item => item.OneOf("sub-area", frame.SubAreas))
                .OfType<string>().Distinct().Order(StringComparer.Ordinal)];
            int[] places = [.. names.Select(name => Array.IndexOf(frame.SubAreas, name))];

            // The model has no catch to age in a year without one.
            double[] counts =
                [.. Enumerable.Range(0, frame.PastYears).Select(t => places.Any(k => Caught(k, t) > 0) ? places.Sum(k => aged[k][t]) : 0)];
            setting["sub_areas"].Check(counts.Sum() > 0 || context.Faults.Added > 0,
                () => "no animal was aged there in a year with a catch");
            return new SurvivalEstimate(names, setting["mean"].Number(), setting["sd"].Number(), counts);
        }
    }

    private TagPart ReadTags(Setting part)
    {
        var releases = YearlyTable.Read(part["releases"], "released", "tags released", Topic.Data, frame, context);
        var fleet = part["reporting_catches"].IsSet ? ReadReportingCatches(part["reporting_catches"]) : null;
        var allFrom = part["all_report_from"].Whole(otherwise: int.MaxValue);
        var lastYear = part["last_year"].Whole(otherwise: int.MaxValue);
        frame.WarnOutside(part["all_report_from"], allFrom, frame.FirstYear, frame.ManagementYear - 1, "the past years");
        frame.WarnOutside(part["last_year"], lastYear, frame.FirstYear, frame.ManagementYear - 1, "the past years");
        double[][] shares = [.. frame.SubAreas.Select((_, k) => Enumerable.Range(0, frame.PastYears).Select(t =>
            Caught(k, t) == 0 || frame.FirstYear + t > lastYear ? 0 : fleet is null || frame.FirstYear
                + t >= allFrom ? 1 : Math.Min(1, fleet[k][t] / Caught(k, t))).ToArray())];
        return new TagPart(releases, ReadRecoveries(part["recoveries"], releases, shares),
            shares, BiologyReader.ReadOgive(part["selectivity"], frame),
            part["retention"].Number(), part["dispersion"].Number(), part["by_year"].Flag());
    }

    /// <summary>It may be split at another boundary than the catches, so a row is held against its year's whole catch.</summary>
    private double[][] ReadReportingCatches(Setting setting)
    {
        const double Rounding = 5;
        var catchesAreSound = context.Faults.Added == 0;
        return YearlyTable.Read(setting, "catch", "catch of the fleets that report tags", Topic.Catch, frame, context, Excess);

        string? Excess(int year, double number)
        {
            var all = frame.SubAreas.Select((_, k) => Caught(k, year - frame.FirstYear)).Sum();
            return catchesAreSound && number > all + Rounding
                ? FormattableString.Invariant($"the fleets that report tags cannot have caught {number}: all fleets caught {all} in {year}")
                : null;
        }
    }

    private TagRecovery[] ReadRecoveries(Setting setting, double[][] releases, double[][] shares)
    {
        WantedColumn SubArea(string key) => WantedColumn.Place(key, frame.SubAreas);
        if (Table.Open(setting, context, "mark", "recovery_date", SubArea("release_sub_area"), SubArea("recovery_sub_area"))
            is not { } table || !frame.IsSound)
        {
            return [];
        }

        int? Place(Row row, string column) => row.OneOf(column, "sub-area", frame.SubAreas) is { } name
            ? Array.IndexOf(frame.SubAreas, name)
            : null;
        var kind = new RowKind<TagRecovery>(Topic.Data,
            row => (YearlyTable.PastYear(row, row.YearOfDate("recovery_date"), frame),
                Place(row, "release_sub_area"), Place(row, "recovery_sub_area"))
                is ({ } year, { } from, { } to) ? new TagRecovery(year, from, to) : null,
            (of, row, _) => $"recovery of tag {row.Plain("mark")}{of.Qualifiers(row)}",
            "recovery_date", "release_sub_area", "recovery_sub_area")
        {
            Until = YearlyTable.LastPastYear(frame) with { Column = "recovery_date" },
        };
        var rows = table.Chosen(kind, frame.Key, "tag recoveries");
        foreach (var (row, _, (year, from, to)) in context.Faults.Added == 0 ? rows : [])
        {
            var t = year - frame.FirstYear;
            if (shares[to][t] == 0 || releases[from].Take(t + 1).Sum() == 0)
            {
                row.Fault(shares[to][t] == 0
                    ? $"no fleet that reports tags caught a whale in sub-area {frame.SubAreas[to]} in {year}"
                    : $"no tag had been released in sub-area {frame.SubAreas[from]} by {year}");
            }
        }

        Check.Add(rows, releases);
        return [.. rows.Select(each => each.Value).OrderBy(each => (each.Year, each.ReleasedIn, each.RecoveredIn))];
    }

    private double Caught(int subArea, int t) => population.Hunts[subArea].Females[t] + population.Hunts[subArea].Males[t];
}
