using System.Text;
using static System.FormattableString;

namespace IstPlatform.Studies.Tests.Whales.Combined;

/// <summary>A synthetic study of three stocks in three sub-areas, in which each process is on or off by the toss of a coin.</summary>
internal sealed class RandomStudy
{
    private const int First = 2000, Years = 12;
    private static readonly string[] Places = ["a", "b", "c"], Stocks = ["X", "Y", "Z"], Sexes = ["female", "male"];

    private readonly Random random;
    private readonly StringBuilder settings = new();
    private readonly List<string> parameters = [];
    private readonly Dictionary<string, string> files = [];
    private readonly bool hasSeason;
    private readonly bool hasAreas;

    public RandomStudy(int seed)
    {
        random = new Random(seed);
        (hasSeason, hasAreas) = (Toss("season"), Toss("areas"));
        Set("years: {first: 2000, management: 2012, projected: 6}", "sub_areas: [a, b, c]");
        Set(hasSeason ? "season: {first_month: 5, last_month: 7, survey_months: [6, 7]}" : null);
        Set($"biology: {{plus_group: 9, mortality: {{2: 0.12, 8: 0.08}}, maturity: {{a50: 4, delta: 1}}, msyr: 0.03, "
            + $"{If("recruitment", "recruitment: {a50: 2, delta: 1}, ")}{If("density on 1+", "density_component: one_plus, ")}"
            + $"{If("solved on 1+", "density_solved_on: one_plus")}}}");
        Set($"dispersal: [{string.Join(", ", new[] { "X, Y", "Y, Z", "X, Z" }.Where(pair => Toss($"dispersal {pair}")).Select(pair =>
            $"{{between: [{pair}], rate: {NumberOrFree("rate", 0.02, 0.1)}, mean: {(Toss("plain mean") ? "plain" : "weighted")}}}"))}]");
        AddMixing();
        AddCatches();
        Set(Processes.Contains("hunts")
            ? $"selectivity: {{past: 2, past_by_fleet: {{a1: {Selectivity()}, b2: {Selectivity()}}}}}"
            : $"selectivity: {{past: {Selectivity()}, past_by_sub_area: {{b: {Selectivity()}}}, future_as_past: true}}");
        AddLikelihood();
        Files = files.Aggregate(new SmallStudy(new Dictionary<string, byte[]>()), (study, file) => study.With(file.Key, file.Value)).With(
            "study.yaml",
            $"name: random\nmodel: whale\nreplicates: 1\nsettings:\n{settings}trials:\n  T: {{}}\nvariants:\n"
            + "  V: {procedure: fixed, catch: {a: 40, b: 25}}\n");
    }

    public SmallStudy Files { get; }

    /// <summary>The processes that are on.</summary>
    public HashSet<string> Processes { get; } = [];

    private bool Toss(string process) => random.Next(2) == 0 && (Processes.Add(process) | true);

    private string If(string process, string text) => Toss(process) ? text : "";

    private double Between(double low, double high) => Math.Round(low + ((high - low) * random.NextDouble()), 3);

    private void Set(params string?[] lines) => Array.ForEach(lines, line => settings.Append(line is null ? "" : $"  {line}\n"));

    private void Table(string name, string header, IEnumerable<FormattableString> rows) =>
        files[name] = $"{header}\n{string.Concat(rows.Select(row => Invariant(row) + "\n"))}";

    private string Free(string name, double low, double high)
    {
        name += parameters.Count;
        parameters.Add(Invariant($"{name}: {{start: {Between(low, high)}, min: {low / 2}, max: {high * 1.5}}}"));
        return name;
    }

    private string NumberOrFree(string name, double low, double high) =>
        Toss($"free {name}") ? Free(name, low, high) : Invariant($"{Between(low, high)}");

    private string Selectivity()
    {
        string Curve() => $"a50: {NumberOrFree("a50", 2, 5)}, delta: {NumberOrFree("delta", 0.5, 2)}";
        string Dome() => Toss("dome") ? $", dome: {{peak: 6, decline: {NumberOrFree("decline", 0.05, 0.2)}}}" : "";
        return Toss("knife edge") ? "1"
            : $"{{{Curve()}{Dome()}{(Toss("by sex") ? $", male: {{{Curve()}}}" : "")}"
                + $"{(Toss("by period") ? $", from_year: {{2006: {{{Curve()}}}}}" : "")}}}";
    }

    private void AddMixing()
    {
        var (byClass, byAge, byMonth) = (Toss("classes"), Toss("mixing by age"), hasSeason && Toss("mixing by month"));
        var gamma = Free("gamma", 0.5, 2);
        Table("mixing.csv", $"matrix,stock,{(byClass ? "group," : "")}{(byMonth ? "month," : "")}sub_area,entry",
            from matrix in new[] { "A", "B", "C" }
            from stock in Stocks.Index().Where(stock => matrix != "C" || stock.Item == "Y")
            from kind in byClass ? ["juvenile,", "adult_female,", "adult_male,"] : new[] { "" }
            from month in byMonth ? ["5,", "6,", "7,"] : new[] { "" }
            from place in Places.Index()
            let home = place.Index == stock.Index
            let entry = home
                ? (byAge ? "2+age/5" : "3")
                : place.Index == (stock.Index + 1) % 3 ? Invariant($"{Between(0.2, 1)}*{gamma}") : "0"
            select (FormattableString)$"{matrix},{stock.Item},{kind}{month}{place.Item},{entry}");
        Table("chi.csv", "sub_area,chi", [$"a,0.5", $"c,1.5"]);
        Set($"mixing: {{table: mixing.csv, matrix: {(Toss("stochastic") ? $"[A, B], draw: {(Toss("choose") ? "choose" : "blend")}" : "A")}"
            + (byClass ? ", ages: {juvenile_up_to: 2, adult_from: 5}" : "")
            + If("own draw", ", stocks: {Z: {matrix: [A, B], chances: [0.3, 0.7]}}")
            + If("changes", ", changes: [{from: 2003, to: 2008, matrix: C}, {from: 2010, to: 2015}]")
            + If("variability", ", variability: chi.csv") + If("attraction", ", density_dependent_in: b") + "}");
    }

    private void AddCatches()
    {
        var years = Enumerable.Range(First, Years).ToList();
        if (Toss("hunts"))
        {
            string[] hunts = ["a1", "b1", "b2", "c1"];
            Table("hunts.csv", "hunt,sub_area,selectivity_a50,selectivity_delta,omega_estimated,sets_survey_selectivity,month",
                hunts.Select(hunt =>
                    (FormattableString)$"{hunt},{hunt[0]},{Between(2, 4)},1,no,{hunt[1] == '1'},{(hunt[0] == 'b' ? "6" : "")}"));
            Table("catches.csv", "year,hunt,catch", from year in years
                                                    from hunt in hunts
                                                    select (FormattableString)$"{year},{hunt},{Between(30, 150)}");
            Table("sexed.csv", "year,hunt,females,males", hunts.Select(hunt => (FormattableString)$"2004,{hunt},{random.Next(5, 12)},9"));
            Set("hunts: {table: hunts.csv, catches_by_sex: sexed.csv}");
        }
        else
        {
            Table("catches.csv", $"year,{(hasSeason ? "month," : "")}sub_area,sex,catch",
                from year in years
                from month in hasSeason ? ["5,", "7,"] : new[] { "" }
                from place in Places
                from sex in Sexes
                select (FormattableString)$"{year},{month}{place},{sex},{Between(10, 60)}");
        }

        Set("catches: catches.csv");
        Table("split.csv", "sub_area,month,sex,share",
            Places.SelectMany(place => new FormattableString[] { $"{place},5,female,1", $"{place},7,male,2" }));
        if (Toss("incidental"))
        {
            Table("bycatch.csv", "year,sub_area,catch", years.Select(year => (FormattableString)$"{year},b,{Between(5, 20)}"));
            Set("incidental: {nets: {past: bycatch.csv, split: split.csv, reference: {catch: 12, from: 2009, to: 2011}}}");
        }

        Set(Toss("future split") ? "future: {split: split.csv}" : null);
        if (hasAreas)
        {
            Table("told.csv", "year,sub_area,sex,catch", from year in years
                                                         from place in Places
                                                         from sex in Sexes
                                                         select (FormattableString)$"{year},{place},{sex},30");
            Set("areas: {a: {a: 1, b: 0.3}, b: {b: 0.7}, c: {c: 1}}", "reported_catches: told.csv");
        }
    }

    private void AddLikelihood()
    {
        Table("abundance.csv", "sub_area,year,estimate,sampling_cv",
            from place in Places from year in new[] { 2003, 2010 } select (FormattableString)$"{place},{year},{Between(4000, 9000)},0.3");
        Table("releases.csv", "release,year,sub_area,released,recovered_same_season",
            [$"1,2002,a,80,2", $"2,2005,b,50,0", $"3,2007,a,30,1"]);
        Table("returns.csv", "release,recovery_year,recovery_sub_area,recovered", [$"1,2004,a,3", $"1,2009,b,1", $"2,2006,b,2"]);
        Table("marks.csv", "mark,recovery_date,release_sub_area,recovery_sub_area",
            [$"1,2002,a,a", $"2,2006,a,b", $"3,2008,b,b", $"4,2008,b,b"]);
        Table("ages.csv", "year,sub_area,sex,age,number",
            from year in new[] { 2004, 2009 }
            from sex in Sexes
            from age in new[] { 2, 3, 5, 9, 14 }
            select (FormattableString)$"{year},b,{sex},{age},{random.Next(1, 20)}");
        var hasCvs = Toss("index with CVs");
        Table("index.csv", $"year,sub_area,index{(hasCvs ? ",cv" : "")}",
            Enumerable.Range(2003, 7).Select(year => (FormattableString)$"{year},a,{Between(1, 2)}{(hasCvs ? $",0.{year % 3 + 1}" : "")}"));
        Table("aged.csv", "year,sub_area,n_aged", [$"2005,a,20", $"2008,a,30", $"2008,b,25"]);
        string Part(string name, Func<string> keys) => Toss(name) ? Invariant($"{name}: {{weight: {Between(0.2, 2)}, {keys()}}}, ") : "";
        var parts = $"abundance: {{{(Toss("additional variance") ? $"additional_cv: {NumberOrFree("extra", 0.1, 0.4)}" : "")}}}, "
            + Part("tags_by_release", () => "releases: releases.csv, recoveries: returns.csv, reporting_rate_in: [a], retention: 0.95")
            + Part("tags", () => "releases: releases.csv, recoveries: marks.csv, dispersion: 5, selectivity: 2")
            + Part("catch_at_age", () => $"table: ages.csv, cells: {(Toss("all cells") ? "all" : "observed")}")
            + Part("index", () => $"table: index.csv{(hasCvs ? $", additional_cv: {NumberOrFree("index_extra", 0.1, 0.4)}" : "")}")
            + Part("stock_share", () => "stock: X, sub_area: b, target: 0.2")
            + Part("minimum_depletion", () => "floor: 0.95, sd: 0.1")
            + Part("catch_not_taken", () => "")
            + Part("survival_ratio", () => "aged_samples: aged.csv, minimum_age: 4, numerator: {sub_areas: [a], mean: 0.8, sd: 0.01}, "
                + "denominator: {sub_areas: [b], mean: 0.85, sd: 0.01}");
        var scale = Toss("sizes in mature females") ? 0.35 : 1;
        parameters.AddRange(Stocks.Select(stock => Invariant($"K_{stock}: {{start: {scale * Between(5000, 9000)}}}")));
        Set("abundance: abundance.csv", $"conditioning: {{stock_size: {{counts: {(scale < 1 ? "mature_females" : "one_plus")}}}, "
            + $"parameters: {{{string.Join(", ", parameters)}}}, likelihood: {{{parts}}}}}");
    }
}
