using System.Collections.Concurrent;

namespace IstPlatform.Server.Tests.Toy;

/// <summary>Lets a test count, hold up or break the toy model's computations. A study names its probe.</summary>
public sealed class Probe
{
    private static readonly ConcurrentDictionary<string, Probe> All = new();
    private int fits;
    private int projections;

    public int Fits => fits;

    public int Projections => projections;

    public int SideBySide { get; set; } = 1;

    public Action<int>? OnFit { get; set; }

    public Func<PondHarvest, int, Task>? OnProjection { get; set; }

    public static Probe Named(string name) => All.GetOrAdd(name, _ => new Probe());

    /// <summary>Pauses the projections that match, as an outside procedure would, until the pause is released.</summary>
    public Pause PauseAt(Func<PondHarvest, int, bool> matches)
    {
        var pause = new Pause();
        OnProjection = (harvest, replicate) => matches(harvest, replicate) ? pause.EnterAsync() : Task.CompletedTask;
        return pause;
    }

    internal void Fitting(int replicate)
    {
        OnFit?.Invoke(replicate);
        Interlocked.Increment(ref fits);
    }

    internal async Task ProjectingAsync(PondHarvest harvest, int replicate)
    {
        await (OnProjection?.Invoke(harvest, replicate) ?? Task.CompletedTask);
        Interlocked.Increment(ref projections);
    }
}

public sealed class Pause
{
    private readonly TaskCompletionSource reached = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource released = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Reached => reached.Task;

    public void Release() => released.TrySetResult();

    internal Task EnterAsync()
    {
        reached.TrySetResult();
        return released.Task;
    }
}
