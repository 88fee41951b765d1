using IstPlatform.Modelling.Computations;

namespace IstPlatform.Studies.Tests.Whales;

/// <summary>
/// A change that moves one of these must raise the version of the computation that it is in, and then pin the new digest.
/// </summary>
public class PinnedDigestTests
{
    private const string Defaults = "brydes with defaults";

    [Theory]
    [InlineData("brydes", "Br11", "27aff8c2d7990c72")]
    [InlineData(Defaults, "Br01", "07c2652e48157144")]
    [InlineData(Defaults, "Br05", "71d5b0c5286eeae0")]
    [InlineData(Defaults, "Br11", "210da98926b364e3")]
    [InlineData(Defaults, "Br14", "5a74db115fc94f88")]
    [InlineData(Defaults, "Br27", "1aaeee16a4269065")]
    [InlineData("single-stock", "T1-D1", "9ffa646d30418031")]
    [InlineData("single-stock", "T6-R1", "2caa5f8f5bcfda25")]
    [InlineData("single-stock", "K-halves-D1", "276b762dc438f3fe")]
    [InlineData("single-stock", "MSYR-falls-R4", "f5bed6fa6a6c1c12")]
    public async Task No_number_has_moved(string study, string trial, string expected)
    {
        var (work, numbers) = (new Recomputation(), new List<Digest>());
        var files = study == Defaults ? Bundled.BrydesWithDefaults(3) : Bundled.Files(study, 3);
        foreach (var run in files.Read().Named(trial).Runs.Where(run => run.Variant != "alternative"))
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
