using IstPlatform.Modelling.Computations;

namespace IstPlatform.Studies.Tests.Whales;

/// <summary>
/// A change that moves one of these must raise the version of the computation that it is in, and then pin the new digest.
/// </summary>
public class PinnedDigestTests
{
    [Theory]
    [InlineData("brydes", "Br01", "66bcd779c81868da")]
    [InlineData("brydes", "Br05", "708dd5b85c3a958d")]
    [InlineData("brydes", "Br11", "74cca784feffca40")]
    [InlineData("brydes", "Br14", "2b8d0c96726d5cdb")]
    [InlineData("brydes", "Br27", "75d354eb7bcafbcc")]
    [InlineData("single-stock", "T1-D1", "c58f09f0e9f6b49b")]
    [InlineData("single-stock", "T6-R1", "3be4502ab2f85890")]
    [InlineData("single-stock", "K-halves-D1", "5b335452a4e3ea58")]
    [InlineData("single-stock", "MSYR-falls-R4", "d9c2d044740b69ce")]
    public async Task No_number_has_moved(string study, string trial, string expected)
    {
        var (work, numbers) = (new Recomputation(), new List<Digest>());
        foreach (var run in Bundled.Files(study, 3).Read().Named(trial).Runs)
        {
            foreach (var summary in run.Thresholds.Select(threshold => threshold.Summary).Prepend(run.Summary))
            {
                numbers.Add((await work.ComputeAsync(summary, Bundled.Stop)).Numbers);
            }

            if (run.Verdict is not null)
            {
                numbers.Add(Canonical.Hash(await work.ComputeAsync(run.Verdict, Bundled.Stop)));
            }
        }

        var digest = Canonical.Hash(numbers).ToString()[..16];
        Assert.True(expected == digest, $"{trial} now has the digest {digest}.");
    }
}
