using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales;
using IstPlatform.Studies;
using IstPlatform.Testing;
using static IstPlatform.Validation.FinReference;

namespace IstPlatform.Validation;

/// <summary>The real North Atlantic fin whale study beside the IWC's results.</summary>
internal static class FinComparison
{
    private static readonly Kind Sizes = new("Median mature females", "10%", 0.9,
        (ours, theirs) => Math.Abs(ours - theirs) <= 0.1 * theirs);
    private static readonly Kind Depletions = new("5% points of final depletion", "0.05", 0.85,
        (ours, theirs) => Math.Abs(ours - theirs) <= 0.05);
    private static readonly Kind Thresholds = Depletions with { Name = "Thresholds" };
    private static readonly Kind Catches =
        new("Median catches", "15% or two whales", 0.85, (ours, theirs) => Math.Abs(ours - theirs) <= Math.Max(2, 0.15 * theirs));

    private static readonly Kind[] Kinds = [Sizes, Depletions, Thresholds, Catches];

    /// <summary>The parts of its page, by name.</summary>
    public static async Task<Dictionary<string, string>> PartsAsync()
    {
        var (corrected, figures, converged) = (Read(yearOfEc: 2003), new List<Figure>(), new Dictionary<string, int>());
        var limits = new List<string[]>();
        foreach (var (variant, area, limit) in Limits)
        {
            limits.Add([variant, area, $"{limit}", $"{await LimitAsync(corrected, variant, area):F1}"]);
        }

        // The trials that share a conditioning are computed together, and their outputs are then let go.
        foreach (var trials in Read(yearOfEc: 2007).Trials.GroupBy(trial => trial.Replicates.Key))
        {
            var work = new Recomputation(Environment.ProcessorCount);
            foreach (var trial in trials)
            {
                Console.Error.WriteLine(trial.Name);
                converged[trial.Name] = (await work.ComputeAsync(trial.Replicates)).Kept.Length;
                figures.AddRange(await FiguresAsync(trial, work));
            }
        }

        static string Share(IEnumerable<Figure> some) =>
            some.Any() ? $"{(double)some.Count(each => each.Agrees) / some.Count():P0}".Replace(" ", "") : "";
        return new Dictionary<string, string>
        {
            ["exact"] = Tables.Table(["Trial", "Its objective", "Ours", "Yearly numbers compared", "The largest difference, in whales"],
                ExactTests(corrected).Select(each => new[]
                    { each.Trial, $"{each.Theirs:F4}", $"{each.Ours:F4}", $"{each.Numbers}", $"{each.FarthestNumber:F2}" })),
            ["their best"] = $"{BestObjective}",
            ["our best"] = $"{ActualFitOf(corrected, "NF-B1-1").Compute(new OutputSet()).Objective:F4}",
            ["limits"] = Tables.Table(["Variant", "Caught in", "Published", "Ours"], limits),
            ["fewest converged"] = $"{converged.Values.Min()}",
            ["agreement"] = Tables.Table(["Figures", "Number", "Within", "Agreeing", "Aim"], Kinds.Select(kind => new[]
            {
                kind.Name, $"{figures.Count(each => each.Kind == kind)}", kind.Within, Share(figures.Where(each => each.Kind == kind)),
                $"{100 * kind.Aim}%",
            })),
            ["by trial"] = Tables.Table(["Trial", "Fits that converged", .. Kinds.Select(kind => kind.Name)],
                converged.OrderBy(each => each.Key, StringComparer.Ordinal).Select(trial => Kinds
                    .Select(kind => Share(figures.Where(each => each.Trial == trial.Key && each.Kind == kind)))
                    .Prepend($"{trial.Value}").Prepend(trial.Key))),
        };
    }

    private static async Task<List<Figure>> FiguresAsync(Trial trial, Recomputation work)
    {
        var (figures, kept) = (new List<Figure>(), (await work.ComputeAsync(trial.Replicates)).Kept);
        IEnumerable<Dictionary<string, string>> Rows(string table) => RealFinWhales.Rows(table).Where(row => row["trial"] == trial.Name);
        double Median(Func<int, Trajectory[]> of, string series, string scope, string year) => Percentiles.Median([.. kept
            .Select(replicate => In(of(replicate).Single(each => each.Name == series && each.Scope == scope), (int)Number(year))).Order()]);
        async Task<double> LowAsync(Summary run, string stock) => (await work.ComputeAsync(run)).Statistics
            .Single(each => each.Name == WhaleQuantities.FinalDepletion && each.Scope == stock).P05.Value;
        void Add(Kind kind, string what, double ours, string theirs) =>
            figures.Add(new Figure(trial.Name, kind, what, ours, Number(theirs)));

        foreach (var row in Rows("published_conditioning.csv"))
        {
            Add(Sizes, $"{row["stock"]} {row["year"]}",
                Median(replicate => work.Outputs.Get(trial.Replicates.Conditioning, replicate).Trajectories,
                WhaleQuantities.MatureFemales, row["stock"], row["year"]), row["median"]);
        }

        var runs = trial.Runs.ToDictionary(run => run.Variant);
        foreach (var row in Rows("published_final_depletion.csv"))
        {
            Add(Depletions, $"{row["stock"]} {row["variant"]}", await LowAsync(runs[row["variant"]].Summary, row["stock"]),
                row["final_depletion_p05"]);
        }

        foreach (var row in Rows("published_final_depletion.csv").Where(row => row["threshold_tuning_060"].Length > 0)
            .DistinctBy(row => row["stock"]))
        {
            foreach (var (grade, column) in new[] { ("acceptable", "threshold_tuning_072"), ("borderline", "threshold_tuning_060") })
            {
                var threshold = runs["V1"].Thresholds.Single(each => each.Name == $"threshold:{row["stock"]}:{grade}");
                Add(Thresholds, $"{row["stock"]} {grade}", await LowAsync(threshold.Summary, row["stock"]), row[column]);
            }
        }

        foreach (var row in Rows("published_catches.csv"))
        {
            var run = runs[row["variant"]].Summary;
            await work.ComputeAsync(run);
            Add(Catches, $"{row["variant"]} {row["sub_area"]} {row["year"]}",
                Median(replicate => work.Outputs.Get(run.Run, replicate).Trajectories, WhaleQuantities.Catch, row["sub_area"], row["year"]),
                    row["median"]);
        }

        return figures;
    }

    /// <param name="Aim">The share that should agree.</param>
    private sealed record Kind(string Name, string Within, double Aim, Func<double, double, bool> Agree);

    private sealed record Figure(string Trial, Kind Kind, string What, double Ours, double Theirs)
    {
        public bool Agrees => Kind.Agree(Ours, Theirs);
    }
}
