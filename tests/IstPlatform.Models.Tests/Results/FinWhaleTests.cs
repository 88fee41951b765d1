using IstPlatform.Modelling.Computations;
using IstPlatform.Studies;
using IstPlatform.Validation;

namespace IstPlatform.Models.Tests.Results;

/// <summary>The real North Atlantic fin whale study, against the IWC's own program. tests/validate compares all its trials.</summary>
public sealed class FinWhaleTests
{
    private static readonly Lazy<Study> Real = new(() => FinReference.Read(yearOfEc: 2003));

    public FinWhaleTests() => Assert.SkipUnless(RealFinWhales.IsHere, RealFinWhales.Absent);

    [Fact]
    public void At_given_parameters_the_objective_and_every_yearly_number_are_the_programs()
    {
        var tests = FinReference.ExactTests(Real.Value).ToList();

        Assert.Equal([13 * 151, 13 * 151], tests.Select(test => test.Numbers));
        Assert.All(tests, test => Assert.Equal(test.Theirs, test.Ours, 0.001));
        Assert.All(tests, test => Assert.InRange(test.FarthestNumber, 0, 1));
    }

    [Fact]
    public void The_fit_to_the_actual_data_is_as_good_as_the_programs()
    {
        var fit = FinReference.ActualFitOf(Real.Value, "NF-B1-1").Compute(new OutputSet());

        Assert.Null(fit.Failure);
        Assert.InRange(fit.Objective, 41, FinReference.BestObjective + 0.0001);
    }

    [Fact]
    public async Task The_real_limits_of_2015_are_the_published_ones()
    {
        foreach (var (variant, area, limit) in FinReference.Limits)
        {
            Assert.Equal(limit, await FinReference.LimitAsync(Real.Value, variant, area), Math.Max(1, 0.02 * limit));
        }
    }

    [Fact]
    public async Task Fits_converge_where_a_stock_was_hunted_to_the_brink()
    {
        var replicates = Real.Value.Trials.Single(trial => trial.Name == "NF-B3-4").Replicates with { Fits = 5, Keep = 5 };

        Assert.Empty((await new Recomputation().ComputeAsync(replicates, TestContext.Current.CancellationToken)).Failed);
    }
}
