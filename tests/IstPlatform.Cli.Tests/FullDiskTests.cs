using System.Diagnostics;

namespace IstPlatform.Cli.Tests;

/// <summary>Fills a small file system of its own, which only root can mount.</summary>
public sealed class FullDiskTests
{
    [Theory(Explicit = true)]
    [InlineData(0)]
    [InlineData(600_000)]
    public async Task AFullDiskGivesAClearErrorAndALedgerThatVerifies(int bytesLeft)
    {
        using var space = new Workspace();
        var disk = Directory.CreateDirectory(space["disk"]).FullName;
        Assert.SkipUnless(Succeeds("mount", "-t", "tmpfs", "-o", "size=100m", "tmpfs", disk), "A tmpfs cannot be mounted here.");
        try
        {
            space.Variables["IST_DATA"] = space["disk/data"];
            string[] run = ["run", space.Copy("single-stock"), "--replicates", "20", "--variants", "CLA-0.72"];
            var seal = (await space.JsonAsync([.. run, "--trials", "T1-D1"])).GetProperty("seal").GetString()!;
            await File.WriteAllBytesAsync(
                space["disk/filler"], new byte[new DriveInfo(disk).AvailableFreeSpace - bytesLeft], TestContext.Current.CancellationToken);

            var failed = (await space.IstAsync(run)).With(1);
            File.Delete(space["disk/filler"]);

            Assert.Contains("is full (0 MiB free). What the ledger has recorded is safe.", failed.Errors, StringComparison.Ordinal);
            Assert.DoesNotContain("   at ", failed.Errors, StringComparison.Ordinal);
            (await space.IstAsync("verify", "single-stock", "--expect", seal)).With(0);
            var resumed = await space.JsonAsync(run);
            var fresh = await space.JsonAsync([.. run, "--data", space["fresh"]]);
            Assert.Equal(fresh.GetProperty("results_digest").GetString(), resumed.GetProperty("results_digest").GetString());
        }
        finally
        {
            Succeeds("umount", disk);
        }
    }

    private static bool Succeeds(string program, params string[] words)
    {
        using var process = Process.Start(program, words);
        process.WaitForExit();
        return process.ExitCode == 0;
    }
}
