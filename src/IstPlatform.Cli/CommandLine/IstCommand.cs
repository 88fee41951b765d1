using System.CommandLine;

namespace IstPlatform.Cli.CommandLine;

/// <summary>
/// One command. To add another, derive from this, declare its arguments and options in the constructor and list it in Program.cs.
/// It may throw: <see cref="Failures"/> turns every exception into a message and an exit code.
/// </summary>
internal abstract class IstCommand(string name, string description) : Command(name, description)
{
    /// <summary>Whole command lines, shown under its help.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    public abstract Task<ExitCode> RunAsync(Invocation call);

    protected Argument<string> AddArgument(string argumentName, string help, bool optional = false)
    {
        var arity = optional ? ArgumentArity.ZeroOrOne : ArgumentArity.ExactlyOne;
        var argument = new Argument<string>(argumentName) { Description = help, Arity = arity };
        Add(argument);
        return argument;
    }

    protected Argument<string> AddReviewArgument() => AddArgument("REVIEW", "The review's name or id. `ist reviews` lists them.");

    protected Option<T> AddOption<T>(Option<T> option)
    {
        Add(option);
        return option;
    }
}
