namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>
/// The arrays and lists of one pass through a history, kept for the next. A search makes many passes that ask for the same things in the
/// same order, so after the first it allocates none of them.
/// </summary>
internal sealed class Workspace
{
    private readonly List<object?> held = [];
    private int next;

    /// <summary>The calling thread's own, for one kind of number. It lasts from fit to fit, as long as the thread does.</summary>
    public static Workspace OfThread<T>() => Own<T>.Workspace ??= new Workspace();

    /// <summary>Begins a pass. Nothing that was handed out before may be used again.</summary>
    public Workspace Reset()
    {
        next = 0;
        return this;
    }

    public T[] Zeros<T>(int length)
    {
        if (Next() is T[] array && array.Length == length)
        {
            Array.Clear(array);
            return array;
        }

        return Hold(new T[length]);
    }

    public Cells<T> Cells<T>(int length)
        where T : struct
    {
        if (Next() is Cells<T> cells && cells.Length == length)
        {
            cells.Clear();
            return cells;
        }

        return Hold(new Cells<T>(length));
    }

    public List<T> EmptyList<T>()
    {
        if (Next() is List<T> list)
        {
            list.Clear();
            return list;
        }

        return Hold(new List<T>());
    }

    private object? Next()
    {
        if (next == held.Count)
        {
            held.Add(null);
        }

        return held[next++];
    }

    private T Hold<T>(T made)
    {
        held[next - 1] = made;
        return made;
    }

    private static class Own<T>
    {
        [ThreadStatic]
        public static Workspace? Workspace;
    }
}
