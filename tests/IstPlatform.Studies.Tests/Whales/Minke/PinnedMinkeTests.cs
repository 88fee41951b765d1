using IstPlatform.Modelling.Computations;
using static IstPlatform.Studies.Tests.Whales.Minke.Minke;

namespace IstPlatform.Studies.Tests.Whales.Minke;

/// <summary>A change that moves one of these must raise the version of its computation, and then pin the new digest.</summary>
public class PinnedMinkeTests
{
    [Theory]
    [InlineData(true, "A1", "interim-C", "3e9e2096bbbe20aa")]
    [InlineData(true, "A1, density-dependent", "need-B", "baa7ac0425c8def8")]
    [InlineData(false, "C, J1", "V6", "41f37905c4180c49")]
    [InlineData(false, "D, J1", "V2", "33839c2e3595c133")]
    public async Task No_number_has_moved(bool atlantic, string use, string variant, string expected)
    {
        var run = await (atlantic ? Atlantic(use: use) : Pacific(use)).T().SimulateAsync(variant);

        var digest = Canonical.Hash(run.Projected.Measures).ToString()[..16];

        Assert.True(expected == digest, $"The digest is now {digest}.");
    }
}
