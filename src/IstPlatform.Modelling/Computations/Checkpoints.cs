namespace IstPlatform.Modelling.Computations;

/// <summary>Lets the platform cancel a computation, or give its worker to somebody else for a while. It changes no number.</summary>
public static class Checkpoints
{
    // The handler follows a computation across its awaits. Each thread keeps a copy, which is much quicker to read.
    private static readonly AsyncLocal<Action?> Flowing = new(change => handler = change.CurrentValue);

    [ThreadStatic]
    private static Action? handler;

    /// <summary>
    /// Call it in every loop that may run for more than a fraction of a second. It costs a few nanoseconds where nothing is wanted.
    /// </summary>
    /// <exception cref="OperationCanceledException">The computation is no longer wanted. Let it pass.</exception>
    public static void Reach() => handler?.Invoke();

    /// <summary>Says what happens at checkpoints until the calling async method ends, and gives what did before.</summary>
    internal static Action? Install(Action? next)
    {
        (var before, Flowing.Value) = (Flowing.Value, next);
        return before;
    }
}
