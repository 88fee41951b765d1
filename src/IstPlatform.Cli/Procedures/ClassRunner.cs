using System.Reflection;
using System.Runtime.Loader;
using IstPlatform.Procedures;

namespace IstPlatform.Cli.Procedures;

/// <summary>A .NET class, loaded into this process. Each worker has its own copy of the assembly, static fields and all.</summary>
internal sealed class ClassRunner(LocalCode local) : Runner(local)
{
    private const int MostFramesShown = 8;

    private IProcedure? procedure;

    public override async Task<Answer> AskAsync(ReadOnlyMemory<byte> question, IReadOnlyList<string> areas, CancellationToken cancellation)
    {
        // A call that never returns cannot be ended, so it is left behind on its thread.
        var deciding = Task.Run(() => (procedure ??= Load()).Decide(JsonLines.ReadQuestion(question.Span)), cancellation);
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

    private static RunnerException Describe(Exception error)
    {
        var cause = error is TargetInvocationException { InnerException: { } inner } ? inner : error;
        var frames = (cause.StackTrace ?? "").Split('\n', StringSplitOptions.TrimEntries)
            .TakeWhile(frame => !frame.Contains(typeof(ClassRunner).FullName!, StringComparison.Ordinal)).Take(MostFramesShown);
        return cause as RunnerException
            ?? new RunnerException(string.Join('\n', [$"the class threw {cause.GetType().Name}: {cause.Message}", .. frames]));
    }

    private IProcedure Load()
    {
        var (path, name) = (Code.Command[0], Code.Command[1]);
        Type[] candidates;
        try
        {
            var assembly = new Neighbours(Path.GetDirectoryName(Folder[path])!).LoadFromAssemblyPath(Folder[path]);
            candidates = [.. assembly.GetExportedTypes().Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(IProcedure)))];
        }
        catch (BadImageFormatException)
        {
            throw new RunnerException($"{path} is not a .NET assembly");
        }

        var found = candidates.FirstOrDefault(type => type.FullName == name) ?? throw new RunnerException(
            $"{path} has no public class {name} that implements {nameof(IProcedure)} "
            + $"(those that do: {string.Join(", ", candidates.Select(type => type.FullName).DefaultIfEmpty("none"))})");

        // Standard output is for results, which a class's own messages must not spoil.
        Console.SetOut(Console.Error);
        return (IProcedure)Activator.CreateInstance(found)!;
    }

    /// <summary>Finds an assembly's references beside it, but for the interface, which must be ours.</summary>
    private sealed class Neighbours(string folder) : AssemblyLoadContext
    {
        protected override Assembly? Load(AssemblyName assemblyName)
        {
            var path = Path.Combine(folder, $"{assemblyName.Name}.dll");
            return assemblyName.Name != typeof(IProcedure).Assembly.GetName().Name && File.Exists(path) ? LoadFromAssemblyPath(path) : null;
        }
    }
}
