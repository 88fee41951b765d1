namespace IstPlatform.Studies.Tests.Schema;

/// <summary>A committed file that is made, in whole or in part, from the declared settings.</summary>
internal static class GeneratedFile
{
    public static void AssertCurrent(string path, string current)
    {
        if (Environment.GetEnvironmentVariable("IST_UPDATE_SCHEMA") == "1")
        {
            File.WriteAllText(path, current);
        }

        Assert.True(File.ReadAllText(path).ReplaceLineEndings("\n") == current,
            $"The declared settings have changed. Run this test with IST_UPDATE_SCHEMA=1, and commit {Path.GetFileName(path)}.");
    }
}
