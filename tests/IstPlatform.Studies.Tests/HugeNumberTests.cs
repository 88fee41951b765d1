using IstPlatform.Modelling;
using IstPlatform.Studies.Files;

namespace IstPlatform.Studies.Tests;

public sealed class HugeNumberTests
{
    [Fact]
    public void A_catch_beyond_the_largest_number_is_told_that_limit()
    {
        var files = StudyFolder.Read(Repository.Study("single-stock")).Files!;
        byte[] catches = [.. files.Contents["catches.csv"], .. "-31,actual,1,male,1e300\n"u8];
        var edited = new StudyFiles(new Dictionary<string, byte[]>(files.Contents) { ["catches.csv"] = catches });

        Assert.Contains(new StudyReader().Read(edited, new()).Faults,
            fault => fault.Cause.EndsWith("not negative, and at most 1e12, not '1e300'", StringComparison.Ordinal));
    }
}
