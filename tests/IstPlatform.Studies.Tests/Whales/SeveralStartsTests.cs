using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Studies.Tests.Whales.Minke;

namespace IstPlatform.Studies.Tests.Whales;

public sealed class SeveralStartsTests
{
    private static readonly Parameter[] Usual = [new("a", 1, 0.5, 1000), new("fixed", 3, 3, 3)];

    [Fact]
    public void The_first_search_to_converge_on_the_lowest_minimum_is_kept_and_those_in_higher_ones_are_counted()
    {
        var ends = new Queue<Fit>(
        [
            new() { Objective = 5 }, new() { Objective = 1, Failure = "stalled" }, new() { Objective = 2.005 }, new() { Objective = 2 },
            new() { Objective = 3 },
        ]);

        var best = new SeveralStarts(5, 10).Best(Usual, 1, 1, (_, _) => ends.Dequeue());

        Assert.Equal((2.005, 2, 5 - 2.005),
            (best.Objective, best.Derived.Value(Fit.StartsAbove), best.Derived.Value(SeveralStarts.Gain)));
    }

    [Fact]
    public void Starts_fill_their_range_and_more_of_them_leave_the_first_ones_as_they_were()
    {
        static List<Parameter[]> Starts(int count)
        {
            var starts = new List<Parameter[]>();
            var fit = new SeveralStarts(count, 10).Best(Usual, 1, 1, (start, _) =>
            {
                starts.Add(start);
                return new Fit { Failure = $"search {starts.Count} stalled" };
            });
            Assert.Equal("search 1 stalled", fit.Failure);
            return starts;
        }

        var (few, many) = (Starts(3), Starts(100));

        Assert.Equal(few, many[..3]);
        Assert.Equal(Usual, many[0]);
        Assert.InRange(many.Min(each => each[0].Start), 0.5, 0.6);
        Assert.InRange(many.Max(each => each[0].Start), 8, 10);
        Assert.All(many, each => Assert.Equal(Usual[1], each[1]));
    }

    [Fact]
    public void A_search_ends_at_a_minimum_that_is_known_only_once_it_has_settled_there()
    {
        Fit[] found = [new() { Objective = 5 }, new() { Objective = 2 }];
        Assert.Same(found[1], SeveralStarts.Joined(found, objective: 2.005, fall: 1e-5));
        Assert.Null(SeveralStarts.Joined(found, objective: 2.005, fall: 0.002));
        Assert.Null(SeveralStarts.Joined(found, objective: 1.995, fall: 1e-5));
    }

    [Fact]
    public void A_search_gives_the_known_fit_that_it_joins()
    {
        var model = Bundled.Files("brydes", 1).Read().Named("Br03").Conditioning();
        var draws = MixingDraws.Of(model.Population, 1, 1, model.Population.PastYears);
        var search = new ReplicateFit(model, [.. model.Parts.Select(part => part.ActualTargets())], draws);
        var own = search.Run();

        Assert.Same(own, search.Run([own]));
        Assert.Equal(own.Objective, search.Run([own with { Objective = own.Objective - 0.02 }]).Objective);
    }

    [Fact]
    public void At_155_degrees_further_starts_find_lower_minima_and_never_a_higher_one()
    {
        var study = Bundled.Files("brydes", 20);
        var (several, one) = (study.Read().Named("Br07"), study.Edit("starts: 5", "starts: 1").Read().Named("Br07"));

        double[] gains =
            [.. Enumerable.Range(11, 10).Select(replicate => one.FitOf(replicate).Objective - several.FitOf(replicate).Objective)];

        Assert.True(gains.Min() >= 0 && gains.Max() > 0.1, string.Join(' ', gains));
    }

    /// <summary>1A has the entries 1 and γ₅, and 1B has γ₆ and 1, so 1A is the western one where γ₅ γ₆ is at most 1.</summary>
    [Fact]
    public void A_share_that_may_be_higher_keeps_the_sub_stocks_from_exchanging_names()
    {
        var mirrored = Bundled.Files("brydes", 1).Edit("{start: 0.5,", "{start: 5,");
        var ordered = mirrored.Read().Named("Br17").FitOf(1);
        var free = mirrored.Edit("or_more: true", "weight: 0").Read().Named("Br17").FitOf(1);
        static double Product(Fit fit) => fit.Parameters.Value("gamma_5") * fit.Parameters.Value("gamma_6");

        Assert.True(Product(free) > 1 && Product(ordered) < 1, $"{Product(free)} and {Product(ordered)}");
        Assert.Equal(free.Objective, ordered.Objective, 1e-3);
        Assert.Equal(free.Derived.Value("depletion_1B"), ordered.Derived.Value("depletion_1A"), 0.01);
    }

    [Fact]
    public void One_start_is_in_no_key() => Assert.Equal(
        SmallStudy.Clean.Keys(), SmallStudy.Clean.Edit("conditioning: {", "conditioning: {starts: 1, start_spread: 3, ").Keys());
}
