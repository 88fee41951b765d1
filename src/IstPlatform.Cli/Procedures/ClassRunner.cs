using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.Loader;
using IstPlatform.Procedures;

namespace IstPlatform.Cli.Procedures;

/// <summary>A .NET class, loaded into this process. Each worker has its own copy of the assembly, static fields and all.</summary>
internal sealed class ClassRunner : Runner
{
    private const int MostFramesShown = 8;

    private readonly BlockingCollection<Task> calls = [];
    private IProcedure? procedure;

    /// <summary>A call that never returns cannot be ended. It is left behind on this thread, which nothing else needs.</summary>
    public ClassRunner(LocalCode local)
        : base(local) => new Thread(Serve) { IsBackground = true, Name = "ist procedure" }.Start();

    public override async Task<Answer> AskAsync(ReadOnlyMemory<byte> question, IReadOnlyList<string> areas, CancellationToken cancellation)
    {
        var deciding = new Task<Answer>(
            () => (procedure ??= Load()).Decide(JsonLines.ReadQuestion(question.Span)), TaskCreationOptions.RunContinuationsAsynchronously);
        calls.Add(deciding, cancellation);
        await ((Task)deciding).WaitAsync(Code.Patience, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
        if (!deciding.IsCompletedSuccessfully)
        {
            throw deciding.Exception?.InnerException is { } error ? Describe(error) : new RunnerException($"the class {TooSlow}");
        }

        try
        {
            return JsonLines.Checked(await deciding, areas);
        }
        catch (FormatException error)
        {
            throw new RunnerException($"the class's answer is not valid: {error.Message}");
        }
    }

    public override void Dispose()
    {
        calls.CompleteAdding();
        base.Dispose();
    }

    private static bool IsProcedure(Type type) => type.IsVisible && !type.IsAbstract && type.IsAssignableTo(typeof(IProcedure));

    private static RunnerException Describe(Exception error)
    {
        var cause = error is TargetInvocationException { InnerException: { } inner } ? inner : error;
        var frames = (cause.StackTrace ?? "").Split('\n', StringSplitOptions.TrimEntries)
            .TakeWhile(frame => !frame.Contains(typeof(ClassRunner).FullName!, StringComparison.Ordinal)).Take(MostFramesShown);
        return cause as RunnerException
            ?? new RunnerException(string.Join('\n', [$"the class threw {cause.GetType().Name}: {cause.Message}", .. frames]));
    }

    private void Serve()
    {
        foreach (var call in calls.GetConsumingEnumerable())
        {
            call.RunSynchronously(TaskScheduler.Default);
        }
    }

    private IProcedure Load()
    {
        var (path, name) = (Code.Command[0], Code.Command[1]);
        Assembly assembly;
        try
        {
            assembly = new ProcedureLoadContext(Path.GetDirectoryName(Folder[path])!).LoadFromAssemblyPath(Folder[path]);
        }
        catch (BadImageFormatException)
        {
            throw new RunnerException($"{path} is not a .NET assembly");
        }

        // The other classes are loaded only to word a fault, since they may need assemblies that this one does not.
        if (assembly.GetType(name) is not { } found || !IsProcedure(found))
        {
            var others = assembly.GetExportedTypes().Where(IsProcedure).Select(type => type.FullName).DefaultIfEmpty("none");
            throw new RunnerException(
                $"{path} has no public class {name} that implements {nameof(IProcedure)} (those that do: {string.Join(", ", others)})");
        }

        // Standard output is for results, which a class's own messages must not spoil.
        Console.SetOut(Console.Error);
        return (IProcedure)Activator.CreateInstance(found)!;
    }

    /// <summary>Finds an assembly's references beside it, but for the interface, which must be ours.</summary>
    private sealed class ProcedureLoadContext(string folder) : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName assemblyName)
        {
            var path = Path.Combine(folder, $"{assemblyName.Name}.dll");
            return assemblyName.Name != typeof(IProcedure).Assembly.GetName().Name && File.Exists(path) ? LoadFromAssemblyPath(path) : null;
        }
    }
}
