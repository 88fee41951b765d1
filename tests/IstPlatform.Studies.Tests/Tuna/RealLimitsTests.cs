using System.Text.Json;
using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Outside;
using IstPlatform.Procedures;

namespace IstPlatform.Studies.Tests.Tuna;

public sealed class RealLimitsTests
{
    /// <summary>The index falls by a tenth in its logarithm each year up to 2003, and then leaps.</summary>
    private static readonly SmallStudy Stock = new SmallStudy(new Dictionary<string, byte[]>())
        .With("catches.csv", "fishery,year,catch\n" + string.Concat(
            Enumerable.Range(0, 5).Select(t => $"line,{2000 + t},{300 + (10 * t)}\nseine,{2000 + t},100\n")))
        .With("cpue.csv",
            "year,value\n" + string.Concat(Enumerable.Range(0, 4).Select(t => $"{2000 + t},{Math.Exp(-0.1 * t)}\n")) + "2004,9\n")
        .With("growth.csv",
            "first_year,age,mean_cm\n" + string.Concat(Enumerable.Range(0, 6).Select(age => $"2000,{age},{30 + (20 * age)}\n")))
        .With("rule.sh", "true")
        .With("study.yaml", """
            name: stock
            model: tuna
            settings:
              years: {first: 2000, last: 2004, projected: 5}
              biology: {plus_group: 5, maturity: 3, lengths: {season_1: growth.csv}, weight: {a: 0.00002, b: 3}}
              catches: catches.csv
              fisheries:
                line: {season: 2, selectivity: {ages: [2, 4]}}
                seine: {season: 1, selectivity: {ages: [1, 3]}}
              indices: {cpue: {table: cpue.csv, fishery: line}}
              # more
            trials:
              low: {biology: {mortality: 0.1}, recruitment: {b0: 50000, sigma_r: 0.4}, future: {data_lag: 1}}
              high: {biology: {mortality: 0.3}, recruitment: {b0: 90000, sigma_r: 0.6}}
            variants:
              zero: {procedure: none}
              fixed: {procedure: fixed, catch: 250}
              trend: {procedure: cpue_trend, v: 0.5, years: 3}
              own: {procedure: program, command: sh rule.sh}
            """);

    [Fact]
    public void The_trend_rule_reads_the_real_index_and_the_last_catch()
    {
        var study = Stock.Read();
        var basis = study.RealLimits("trend", 2005).Basis;

        Assert.Equal((0.5 * 440) + (0.5 * 440 * 0.9), study.LimitsOf("trend", 2005).Of("total").Single(), 1e-9);
        Assert.Equal(
            ["cpue.csv: 3 4 5", "catches.csv: 10 11"], basis.Sources.Select(each => $"{each.File}: {string.Join(' ', each.Lines)}"));
        Assert.Equal([(2000, 2), (2004, 6)], basis.LeftOut.Select(each => (each.Year, each.Line)));
        Assert.Equal([250], study.LimitsOf("fixed", 2005).Of("total"));
        Assert.Equal([0], study.LimitsOf("zero", 2005).Of("total"));
        Assert.Contains("set years.last to 2005", study.RealLimits("trend", 2006).Refusal);
    }

    [Fact]
    public void The_rule_starts_from_the_last_agreed_catch()
    {
        var limits = Stock.Edit("# more", "future: {agreed_catches: [500], data_lag: 3}").Read().LimitsOf("trend", 2005);

        Assert.Equal([500], limits.Of("total", LimitKind.Agreed));
        Assert.Equal(2006, limits.Limits[^1].Year);
        Assert.Equal((0.5 * 500) + (0.5 * 500 * 0.9), limits.Limits[^1].Limit, 1e-9);
    }

    [Fact]
    public void A_users_procedure_is_asked_with_the_real_data()
    {
        var asked = new Recorder();

        Assert.Equal([77], Stock.Read().LimitsOf("own", 2005, asked).Of("total"));
        Assert.Equal(2005, asked.Question.GetProperty("year").GetInt32());
        Assert.Equal([300, 310, 320, 330, 340], asked.Question.GetProperty("catches")[0].GetProperty("total").Deserialize<double[]>()!);
        Assert.Equal(4, asked.Question.GetProperty("indices")[0].GetProperty("values").GetArrayLength());
    }

    [Theory]
    [InlineData("seine: {season: 1", "seine: {catch_in: numbers, season: 1", "trend", "those of seine are numbers of fish")]
    [InlineData("sh rule.sh", "sh rule.sh, data: [cpue_weight]", "own", "in another measure")]
    public void What_only_a_fit_could_give_is_refused(string old, string with, string variant, string why) =>
        Assert.Contains(why, Stock.Edit(old, with).Read().RealLimits(variant, 2005).Refusal);

    [Fact]
    public void A_last_catch_that_the_table_lacks_is_not_taken_for_none() => Assert.Contains("has no row for that year",
        Stock.Replace("catches.csv", "line,2004,340\nseine,2004,100\n", "").Read().RealLimits("trend", 2005).Refusal);

    [Fact]
    public void Growth_that_only_the_trials_give_never_reaches_a_limit()
    {
        const string Growth = "lengths: {season_1: growth.csv}, ";
        var sliced = Stock.With("lengths.csv", "fishery,year,length_cm,count\nline,2001,60,5\nline,2001,80,9\n")
            .Edit("sh rule.sh", "sh rule.sh, data: [sliced_ages]").Edit("season: 2,", "season: 2, length_sample_size: 10,")
            .Edit("# more", "lengths: lengths.csv")
                .Edit("plus_group: 5, ", "plus_group: 5, length_bins: {first: 20, last: 140, width: 10}, ");
        var hypothetical = sliced.Edit(Growth, "").Edit("{biology: {mortality", $"{{biology: {{{Growth}mortality").Read();

        Assert.Contains(sliced.Read().RealLimits("own", 2005).Basis.Sources, source => source.File == "growth.csv");
        Assert.Contains("only the trials set biology.lengths.season_1", hypothetical.RealLimits("own", 2005).Refusal);
        Assert.Equal(Stock.Read().RealLimits("trend", 2005).Limits!.Key, hypothetical.RealLimits("trend", 2005).Limits!.Key);
    }

    private sealed class Recorder : IDecisionSource
    {
        public JsonElement Question { get; private set; }

        public ValueTask<Answer> DecideAsync(PendingQuestion enquiry)
        {
            Question = JsonElement.Parse(enquiry.Line);
            return new(new Answer([77]));
        }
    }
}
