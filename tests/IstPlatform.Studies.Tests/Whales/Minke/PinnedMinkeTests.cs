using IstPlatform.Modelling.Computations;
using static IstPlatform.Studies.Tests.Whales.Minke.Minke;

namespace IstPlatform.Studies.Tests.Whales.Minke;

/// <summary>A change that moves one of these must raise the version of its computation, and then pin the new digest.</summary>
public class PinnedMinkeTests
{
    [Theory]
    [InlineData(true, "A1", "interim-C", "8b844c498f230f38")]
    [InlineData(true, "A1, density-dependent", "need-B", "17b752a21cff4dff")]
    [InlineData(false, "C, J1", "V6", "0ad293d8dd205b76")]
    [InlineData(false, "D, J1", "V2", "2d627897ce60f221")]
    public async Task No_number_has_moved(bool atlantic, string use, string variant, string expected)
    {
        var run = await (atlantic ? Atlantic(use: use) : Pacific(use)).T().SimulateAsync(variant);

        var digest = Canonical.Hash(run.Projected.Measures).ToString()[..16];

        Assert.True(expected == digest, $"The digest is now {digest}.");
    }
}
