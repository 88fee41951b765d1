using IstPlatform.Models.Tuna;
using IstPlatform.Models.Tuna.Dynamics;
using IstPlatform.Numerics;
using static System.FormattableString;

namespace IstPlatform.Studies.Tests.Tuna;

/// <summary>
/// A reduced model with every kind of data: 20 years, 11 ages, a fishery in each season, and a proper prior on everything.
/// </summary>
internal static class SmallTuna
{
    private const string Settings = """
        format: 1
        name: small
        model: tuna
        replicates: 8
        settings:
          years: {first_recruits: 1977, first: 1982, last: 2001}
          biology:
            plus_group: 10
            mortality: mortality.csv
            maturity: 4
            lengths: {season_1: growth.csv}
            weight: {a: 0.00002, b: 3}
            length_bins: {first: 30, last: 140, width: 10}
          recruitment: {b0: {min: 25000, max: 60000}, sigma_r: 0.4, rho: 0.4}
          catches: catches.csv
          ages: ages.csv
          lengths: lengths.csv
          selectivity: {prior_sd: 0.7, curvature_sd: 3, step_sd: 0.2}
          fisheries:
            net: {season: 1, catch_in: numbers, selectivity: {ages: [1, 4]}, age_sample_size: 40}
            line: {season: 2, selectivity: {ages: [2, 5], changes: [1992]}, length_sample_size: 40}
          indices:
            cpue: {table: cpue.csv, fishery: line, ln_q: {min: -15, max: -10}, sigma: {min: 0.1, max: 0.4}}
          tags: {table: tags.csv, reporting_rate: 0.6, oldest_age: 6, sd: 1}
          posterior: {chains: 2, warm_up: 200, draws: 500}
        """;

    private const string Variants = """
          zero: {procedure: none}
          variable: {procedure: cpue_trend}
        """;

    private static readonly int[] Years = [.. Enumerable.Range(1982, 20)];

    private static readonly Lazy<Dictionary<string, string>> Observed = new(() =>
    {
        var design = Design();
        var model = new SimulatedData(design, DrawFromPriors(design, 1), 1).Model();
        IEnumerable<string> Rows(string name, Func<Fishery, Sample[]> samples, Func<int, double> label) =>
            samples(model.Fisheries[model.IndexOf(name)]).SelectMany(sample =>
                sample.Shares.Select((share, bin) => Invariant($"{name},{sample.Year},{label(bin)},{share * sample.Size:F0}")));
        var tables = Tables((year, age) => model.Tags!.Years[year - model.Tags.FirstYear].Returned![age]);
        tables["ages.csv"] = Table("fishery,year,age,count", Rows("net", fishery => fishery.Ages, age => age));
        tables["lengths.csv"] = Table("fishery,year,length_cm,count", Rows("line", fishery => fishery.Lengths, bin => 30 + (10 * bin)));
        tables["cpue.csv"] = Table("year,value", Years.Zip(model.Indices[0].Values, (year, value) => Invariant($"{year},{value:G5}")));
        return tables;
    });

    /// <summary>The model with stand-ins for its observations.</summary>
    public static FitInputs Design() => new TunaStudy(new(Tables((_, _) => 0)) { ["study.yaml"] = Manifest("", "") }).Model("T");

    /// <summary>A study of one trial, T, on one simulated set of data.</summary>
    /// <param name="trial">Its own settings, as the inside of a YAML map.</param>
    /// <param name="variant">Likewise, a variant V to add.</param>
    public static TunaStudy Study(
        string trial = "", string variant = "", Action<Dictionary<string, string>>? edit = null, int? replicates = null)
    {
        var files = new Dictionary<string, string>(Observed.Value) { ["study.yaml"] = Manifest(trial, variant) };
        edit?.Invoke(files);
        return new TunaStudy(files, replicates);
    }

    /// <summary>The penalties on curvature and on catch not taken are priors too, which are drawn from by rejection.</summary>
    public static Dictionary<string, double> DrawFromPriors(FitInputs model, int replicate)
    {
        var parameters = new ParameterList(model);
        var (sigma, rho, form) = (model.Recruitment.SigmaR.Min, model.Recruitment.Rho.Min, model.Fisheries[0].Selectivity);
        var names = parameters.Names.Select(name => name.Replace("ln_recruits", "tau")).ToList();
        var random = new RandomStream(1, "truth", replicate, "");
        for (var attempt = 0; ; attempt++)
        {
            var (truth, independent, tau) = (new Dictionary<string, double>(), 0.0, (double?)null);
            foreach (var (i, (name, prior)) in names.Zip(parameters.Priors).Index())
            {
                var z = random.Normal(attempt, i);
                if (double.IsFinite(prior.Min))
                {
                    truth[name] = prior.Min + ((prior.Max - prior.Min) * random.Uniform(attempt, i));
                }
                else if (name.StartsWith("tau", StringComparison.Ordinal))
                {
                    tau = truth[name] = tau is { } before ? (rho * before) + (sigma * Math.Sqrt(1 - (rho * rho)) * z) : sigma * z;
                }
                else
                {
                    truth[name] = z * (name.StartsWith("gamma", StringComparison.Ordinal) ? form.StepSd!.Value : form.PriorSd);
                    independent += z * z / 2;
                }
            }

            var plain = new PlainTuna(model, name => truth[name]);
            var penalty = model.Fisheries.Sum(plain.SelectivityPrior) - independent + (model.ShortfallWeight * plain.Shortfall);
            if (random.Uniform(attempt, -1) < Math.Exp(-penalty))
            {
                return truth;
            }
        }
    }

    private static string Manifest(string trial, string variant) =>
        $"{Settings}\ntrials:\n  T: {{{trial.ReplaceLineEndings(" ")}}}\nvariants:\n{Variants}\n"
        + (variant.Length == 0 ? "" : $"  V: {{{variant}}}\n");

    private static string Table(string header, IEnumerable<string> rows) => string.Join('\n', [header, .. rows, ""]);

    private static Dictionary<string, string> Tables(Func<int, int, double> returned) => new()
    {
        ["mortality.csv"] = Table("age,mortality", Enumerable.Range(0, 11).Select(age => Invariant($"{age},{0.3 - (0.01 * age):F2}"))),
        ["growth.csv"] = Table("first_year,age,mean_cm",
            Enumerable.Range(0, 11).Select(age => Invariant($"1982,{age},{140 * (1 - Math.Exp(-0.25 * (age + 1))):F1}"))),
        ["catches.csv"] = Table(
            "fishery,year,catch", Years.SelectMany(year => new[] { $"net,{year},30000", $"line,{year},{(year < 1994 ? 2200 : 900)}" })),
        ["ages.csv"] = Table("fishery,year,age,count", Years.Select(year => $"net,{year},1,1")),
        ["lengths.csv"] = Table("fishery,year,length_cm,count", Years.Select(year => $"line,{year},80,1")),
        ["cpue.csv"] = Table("year,value", Years.Select(year => $"{year},1")),
        ["tags.csv"] = Table("year,age,released,recaptured_same_year,recaptured_later",
            from year in Enumerable.Range(1990, 5)
            from age in Enumerable.Range(1, 6)
            let released = year < 1992 && age <= 2 ? 1000 : 0
            select Invariant($"{year},{age},{released},{released / 50},{returned(year, age):F0}")),
    };
}
