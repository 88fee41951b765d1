using System.Globalization;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using IstPlatform.Models.Whales.Mixing;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>
/// Reads <c>mixing.gradient</c>, which multiplies the entries of two stocks by raw shares that follow from density by longitude:
/// <code>  raw[s, k] = W[G, month, class] · A[k] f[s, k] / Σ A f,  summed over both stocks and the sub-areas of k's group G</code>
/// </summary>
internal sealed class GradientReader(Setting gradient, Frame frame, StudyContext context)
{
    private static readonly string[] Animals = ["juvenile_age_4", "female_age_10", "male_age_10"];

    private readonly int months = frame.Season?.Length ?? 1;

    /// <summary>With several cases, one is drawn each year for both stocks.</summary>
    public void Apply(Dictionary<string, StockMixing> stocks)
    {
        if (!gradient.IsSet)
        {
            return;
        }

        var before = context.Faults.Added;
        gradient.Check(frame.Season is not null, () => "it needs the setting 'season'");
        var (western, eastern) = (Stock("western"), Stock("eastern"));
        gradient["eastern"].Check(western is null || western != eastern, () => "it must differ from western");
        var places = ReadPlaces();
        var fractions = Shifted(ReadFractions([.. places.Select(place => place.Group).Distinct()]));
        var cases = ReadCases();
        var juvenileFactors = gradient["juvenile_factor"].Entries()
            .Where(entry => entry.Value.IsKnown("sub-area", entry.Key, frame.SubAreas))
            .ToDictionary(entry => Array.IndexOf(frame.SubAreas, entry.Key), entry => entry.Value.Number());
        if (context.Faults.Added > before || western is null || eastern is null || places.Count == 0)
        {
            return;
        }

        var draw = cases.Count == 1 ? null : new MatrixDraw(MixingDraw.Choose, "gradient", [.. cases.Select(_ => 1.0 / cases.Count)], []);
        foreach (var stock in new[] { western, eastern })
        {
            var (juveniles, females, males) = stocks[stock].Matrices[0];
            string[][] Raw(string[][] entries, int kind, DensityGradient density) =>
                [.. entries.Select((row, month) => row.Select((entry, k) =>
                Times(entry, Share(places, k, density, stock == western) * Fraction(k, month, kind))).ToArray())];
            stocks[stock] = new StockMixing(
                [.. cases.Select(each => new ClassMatrix(Raw(juveniles, 0, each[0]), Raw(females, 1, each[1]), Raw(males, 2, each[2])))],
                draw);
        }

        double Fraction(int k, int month, int kind) => places.Find(place => place.SubArea == k).Group is { } group
            ? fractions.GetValueOrDefault((group, month, kind)) * (kind == 0 ? juvenileFactors.GetValueOrDefault(k, 1) : 1)
            : 0;

        string? Stock(string key)
        {
            var name = stocks.Count > 0 ? gradient[key].OneOf("stock", stocks.Keys) : gradient[key].IfSet?.Text();
            var usable = name is not null && stocks.TryGetValue(name, out var own)
                && gradient[key].Check(own.Matrices.Length == 1, () => $"stock {name} must have one matrix");
            return usable ? name : null;
        }
    }

    private static string Times(string entry, double raw) => entry == "0" || raw == 0
        ? "0"
        : $"({raw.ToString("R", CultureInfo.InvariantCulture)}*{entry})";

    /// <summary>One stock's animals in a sub-area, over those of both stocks in its group.</summary>
    private static double Share(List<Place> places, int subArea, DensityGradient density, bool isWestern)
    {
        var own = places.Find(place => place.SubArea == subArea);
        var all = places.Where(place => place.Group == own.Group)
            .Sum(place => place.Size * (density.Western(place.Longitude, place.Latitude) + density.Eastern(place.Longitude)));
        return all > 0 ? own.Size * (isWestern ? density.Western(own.Longitude, own.Latitude) : density.Eastern(own.Longitude)) / all : 0;
    }

    private List<Place> ReadPlaces()
    {
        var kind = new RowKind<Place>(Topic.Data,
            row => TableRows.SubArea(row, frame) is { } place
                ? new(place, row.Text("sub_area_group"), row.Number("size", Allowed.Positive) ?? 1,
                    row.Number("longitude_deg_e", Allowed.Between(0, 360)) ?? 0,
                    row.Number("latitude_deg_n", Allowed.Between(-90, 90)) ?? 0)
                : null,
            (of, row, each) => $"geography{of.Qualifiers(row)}, sub-area {frame.SubAreas[each.SubArea]}",
            "sub_area_group", "size", "longitude_deg_e", "latitude_deg_n");
        return [.. TableRows.Read(gradient["geography"], "geography", ["sub_area"], kind, frame, context)
            .Select(each => each.Value).OrderBy(each => each.SubArea)];
    }

    private Dictionary<(string Group, int Month, int Kind), double> ReadFractions(string[] groups)
    {
        var kind = new RowKind<(string Group, int Month, int Kind, double Fraction)>(Topic.Data,
            row => (row.OneOf("sub_area_group", "group of sub-areas", groups), frame.Season?.Within(row, "month"),
                    row.OneOf("group", "group", MixingTable.ClassNames), row.Number("fraction", Allowed.Share))
                is ({ } group, { } month, { } animals, var fraction)
                    ? (group, month, Array.IndexOf(MixingTable.ClassNames, animals), fraction ?? 0)
                    : null,
            (of, row, each) =>
                $"fraction in sub-areas {each.Group}{of.Qualifiers(row)}, month {row.Plain("month")}, {row.Text("group")}", "fraction");
        var usable = frame with { IsSound = frame.IsSound && groups.Length > 0 };
        var fractions = TableRows.Read(gradient["fractions"], "fractions by group of sub-areas",
            ["sub_area_group", "month", "group"], kind, usable, context, string.Join(',', groups))
            .Select(each => each.Value).OrderBy(each => each.Group, StringComparer.Ordinal)
            .ToDictionary(each => (each.Group, each.Month, each.Kind), each => each.Fraction);
        var filled = fractions.Where(each => each.Value > 0).Select(each => (each.Key.Month, each.Key.Kind)).Distinct().Count();
        gradient["fractions"].Check(filled == months * Animals.Length || context.Faults.Added > 0,
            () => "it needs a fraction above 0 for every month and group of animals");
        return fractions;
    }

    /// <summary>Adds to the fractions of some groups, none going below 0, and rescales others so that each month's sum to 1.</summary>
    private Dictionary<(string Group, int Month, int Kind), double> Shifted(
        Dictionary<(string Group, int Month, int Kind), double> fractions)
    {
        var shift = gradient["shift"];
        if (!shift.IsSet)
        {
            return fractions;
        }

        string[] known = [.. fractions.Keys.Select(key => key.Group).Distinct()];
        string?[] Groups(string key) =>
            [.. shift[key].Items().Select(item => known.Length > 0 ? item.OneOf("group of sub-areas", known) : null)];
        var (by, moved, rescaled) = (shift["by"].Number(), Groups("groups"), Groups("rescale"));
        foreach (var cells in fractions.Keys.GroupBy(key => (key.Month, key.Kind)).ToList())
        {
            cells.Where(key => moved.Contains(key.Group)).ToList().ForEach(key => fractions[key] = Math.Max(0, fractions[key] + by));
            var giving = cells.Where(key => rescaled.Contains(key.Group)).ToList();
            var (room, had) = (1 - cells.Except(giving).Sum(key => fractions[key]), giving.Sum(key => fractions[key]));
            giving.ForEach(key => fractions[key] = had > 0 ? fractions[key] * Math.Max(0, room) / had : 0);
        }

        return fractions;
    }

    /// <summary>For each case, by class of animal.</summary>
    private List<DensityGradient[]> ReadCases()
    {
        var west = gradient["west_deg_e"].Number();
        var east = gradient["east_deg_e"].Number();
        var density = Allowed.Between(1e-6, 0.999);
        var kind = new RowKind<(string Case, string Animals, double P1, double P2, double P153)>(Topic.Data,
            row => row.OneOf("group", "group", Animals) is { } animals
                ? (row.Text("case"), animals, row.Number("p1", density) ?? 0.5,
                    row.Number("p2", density) ?? 0.5, row.Number("p153", density) ?? 0.5)
                : null,
            (of, row, each) => $"density by longitude{of.Qualifiers(row)}, case {each.Case}, {each.Animals}", "p1", "p2", "p153");
        var rows = TableRows.Read(gradient["densities"], "density by longitude", ["case", "group"], kind, frame, context)
            .Select(each => each.Value).ToList();
        gradient["case"].Check(gradient["case"].Items().Count > 0, () => "name at least one case of the table of densities");
        return [.. gradient["case"].Items().Where(_ => rows.Count > 0).Select(item =>
        {
            var name = item.OneOf("case", [.. rows.Select(each => each.Case).Distinct()]);
            var own = rows.Where(each => each.Case == name).OrderBy(each => Array.IndexOf(Animals, each.Animals)).ToList();
            item.Check(name is null || own.Count == Animals.Length,
                () => $"case {name} needs a row for each of {string.Join(", ", Animals)}");
            return own.Select(each => new DensityGradient(west, east, each.P1, each.P2, each.P153)).ToArray();
        })];
    }

    private readonly record struct Place(int SubArea, string Group, double Size, double Longitude, double Latitude);
}
