using IstPlatform.Modelling.Outside;
using IstPlatform.Procedures;

namespace IstPlatform.Cli.Procedures;

/// <summary>A user's code gave no valid answer. The message is for its author.</summary>
internal sealed class RunnerException(string message) : Exception(message);

/// <summary>One worker's way to put questions, one at a time, to one user's code. After a failure it is disposed of.</summary>
internal abstract class Runner(LocalCode local) : IDisposable
{
    protected LocalCode Local => local;

    protected OutsideCode Code => local.Code;

    protected CodeFolder Folder { get; } = new(local);

    protected string TooSlow => FormattableString.Invariant($"gave no answer within {Code.Patience.TotalSeconds} s (timeout_seconds)");

    public static Runner For(LocalCode local) => local.Code.Kind switch
    {
        CodeKind.Program => new ProgramRunner(local),
        CodeKind.Class => new ClassRunner(local),
        _ => new ExecutableRunner(local),
    };

    /// <exception cref="RunnerException">There is no valid answer.</exception>
    public abstract Task<Answer> AskAsync(ReadOnlyMemory<byte> question, IReadOnlyList<string> areas, CancellationToken cancellation);

    public virtual void Dispose() => Folder.Dispose();

    /// <summary>The start of what a program wrote, to show in a message.</summary>
    protected static string Excerpt(string text) => text.Length > 200 ? $"'{text[..200]}...'" : $"'{text}'";
}
