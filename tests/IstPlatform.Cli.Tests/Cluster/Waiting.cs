namespace IstPlatform.Cli.Tests.Cluster;

internal static class Waiting
{
    /// <summary>Polls for something that another process will bring about.</summary>
    public static async Task UntilAsync(string what, Func<Task<bool>> holds)
    {
        for (var tries = 0; !await holds(); tries++)
        {
            Assert.True(tries < 4800, $"It never happened that {what}.");
            await Task.Delay(100);
        }
    }

    public static Task UntilAsync(string what, Func<bool> holds) => UntilAsync(what, () => Task.FromResult(holds()));
}
