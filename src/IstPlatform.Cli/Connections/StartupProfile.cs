using System.Runtime;
using IstPlatform.Embedded;

namespace IstPlatform.Cli.Connections;

/// <summary>
/// Has .NET note which methods a command needs as it starts, and prepare them on a spare core the next time. The notes lie in the data
/// folder and only its owner uses them, because .NET cannot tell when two processes have written one file.
/// </summary>
internal sealed class StartupProfile(DataFolder owned, string command)
{
    private readonly string kept = Path.Combine(owned.Path, $"startup.{command}");

    /// <summary>The notes have another name while they are in use, so that a crash leaves none that are half written.</summary>
    private readonly string inUse = Path.Combine(owned.Path, "startup.in-use");

    private Task? starting;

    /// <summary>Starts when a task has ended, in whatever way.</summary>
    public void StartAfter(Task first) => starting = StartAsync(first);

    /// <summary>Writes the notes. Meanwhile no thread can run a method for the first time.</summary>
    public void End() => Try(() =>
    {
        if (starting is null)
        {
            return;
        }

        starting.Wait();
        ProfileOptimization.StartProfile(null); // This writes the notes.
        using (var notes = new FileStream(inUse, FileMode.Open, FileAccess.Write))
        {
            notes.Flush(flushToDisk: true);
        }

        File.Move(inUse, kept, overwrite: true);
    });

    private async Task StartAsync(Task first)
    {
        await first.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Try(() =>
        {
            File.Delete(inUse);
            if (File.Exists(kept))
            {
                File.Move(kept, inUse);
            }

            ProfileOptimization.SetProfileRoot(owned.Path);
            ProfileOptimization.StartProfile(Path.GetFileName(inUse));
        });
    }

    private static void Try(Action step)
    {
        try
        {
            step();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The next start is only slower. A machine with one core takes no notes at all.
        }
    }
}
