using System.Globalization;
using System.Text;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Studies;
using IstPlatform.Testing;

namespace IstPlatform.Validation;

/// <summary>
/// Our objective at the parameters for which the IWC's program gave its own, and the farthest that any yearly number is from its.
/// </summary>
public sealed record ExactTest(string Trial, double Theirs, double Ours, int Numbers, double FarthestNumber);

/// <summary>The results of the IWC's program for North Atlantic fin whales that depend on no random number.</summary>
public static class FinReference
{
    /// <summary>Where the program's own search ends, on the actual data of NF-B1-1.</summary>
    public const double BestObjective = 41.4057;

    /// <summary>The parameters of the exact test besides the stock sizes.</summary>
    private static readonly Dictionary<string, double> Chosen = new()
    {
        ["gamma_1"] = 0.75,
        ["dispersal_C1_C2"] = 0.15,
        ["dispersal_C2_C3"] = 0.02,
        ["reporting_rate"] = 0.4,
        ["a50_male"] = 3.6,
        ["delta_male"] = 0.57,
        ["a50_female"] = 4.1,
        ["delta_female"] = 1.1,
    };

    /// <summary>The published limits of 2015, for the Small Area that holds a sub-area.</summary>
    public static IReadOnlyList<(string Variant, string Area, double Limit)> Limits { get; } =
    [
        ("V1", "WI", 16), ("V2", "WI", 86), ("V3", "WI", 129), ("V4", "WI", 5), ("V5", "WI", 33), ("V6", "WI", 36), ("V7", "WI", 94),
        ("V7", "EI/F", 36),
    ];

    public static Study Read(int yearOfEc)
    {
        var files = RealFinWhales.Files(yearOfEc).ToDictionary(file => file.Key, file => Encoding.UTF8.GetBytes(file.Value));
        var (study, faults) = new StudyReader().Read(new StudyFiles(files), new StudyOverrides());
        return study ?? throw new InvalidOperationException(string.Join('\n', faults));
    }

    public static ActualDataFit ActualFitOf(Study study, string trial) =>
        ((WhaleConditioning)study.Trials.Single(each => each.Name == trial).Replicates.Conditioning).Start!;

    public static async Task<double> LimitAsync(Study study, string variant, string area) =>
        (await new Recomputation().ComputeAsync(study.RealLimits(variant, 2015).Limits!)).Limits
            .Single(each => each.Year == 2015 && each.Area.Split('+').Contains(area)).Limit;

    public static IEnumerable<ExactTest> ExactTests(Study study) => RealFinWhales.Rows("reference_objective.csv").Select(given =>
    {
        var actual = ActualFitOf(study, given["trial"]);
        Parameter Fixed(string name)
        {
            var value = Chosen.TryGetValue(name, out var chosen) ? chosen : Number(given[name]);
            return new Parameter(name, value, value, value);
        }

        var fit = (actual with { Parameters = [.. actual.Parameters.Select(each => Fixed(each.Name))] }).Compute(new OutputSet());
        double[] misses =
        [
            .. from row in RealFinWhales.Rows("reference_trajectories.csv")
               where row["trial"] == given["trial"]
               from series in fit.Trajectories
               let column = $"{(series.Name == WhaleQuantities.Abundance ? "one_plus" : series.Name)}_{series.Scope}"
               select Math.Abs(In(series, (int)Number(row["year"])) - Number(row[column])),
        ];
        return new ExactTest(given["trial"], Number(given["total"]), fit.Objective, misses.Length, misses.Max());
    });

    internal static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    internal static double In(Trajectory series, int year) => series.Values[year - series.FirstYear];
}
