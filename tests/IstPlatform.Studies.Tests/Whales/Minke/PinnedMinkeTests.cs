using IstPlatform.Modelling.Computations;
using static IstPlatform.Studies.Tests.Whales.Minke.Minke;

namespace IstPlatform.Studies.Tests.Whales.Minke;

/// <summary>A change that moves one of these must raise the version of its computation, and then pin the new digest.</summary>
public class PinnedMinkeTests
{
    [Theory]
    [InlineData(true, "A1", "interim-C", "1dd9173d52ae0b4b")]
    [InlineData(true, "A1, density-dependent", "need-B", "02b53b8bb19016d5")]
    [InlineData(false, "C, J1", "V6", "874f2f24e6552d0c")]
    [InlineData(false, "D, J1", "V2", "e0f40dedd48727f9")]
    public async Task No_number_has_moved(bool atlantic, string use, string variant, string expected)
    {
        var run = await (atlantic ? WithDefaults(Atlantic(use: use)) : Pacific(use)).T().SimulateAsync(variant);

        var digest = Canonical.Hash(run.Projected.Measures).ToString()[..16];

        Assert.True(expected == digest, $"The digest is now {digest}.");
    }

    [Fact]
    public async Task No_number_has_moved_with_the_solved_chi()
    {
        var study = Atlantic().Edit("# solve_variability: {trial: M01-4", "solve_variability: {trial: M01-1");

        var digest = Canonical.Hash((await study.T().SimulateAsync("interim-C")).Projected.Measures).ToString()[..16];

        Assert.True(digest == "4b70ed74b27326ad", $"The digest is now {digest}.");
    }

    /// <summary>The readings under which the digests were pinned.</summary>
    private static SmallStudy WithDefaults(SmallStudy study) => study
        .Edit("msyr-1]}", "msyr-1, catch-in-CM, without-early-WG]}").Edit("msyr-1], ", "msyr-1, catch-in-CM, without-early-WG], ")
        .Edit(", recovery_level: at_msy", "").Edit("{min: 1, max: 10}", "{min: 0.1, max: 10}");
}
