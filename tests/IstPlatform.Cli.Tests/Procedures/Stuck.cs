using IstPlatform.Procedures;

namespace IstPlatform.Cli.Tests.Procedures;

/// <summary>A class that never answers. A study names it in a copy of this assembly, whose other classes cannot be loaded there.</summary>
public sealed class Stuck : IProcedure
{
    public Answer Decide(Question question)
    {
        Thread.Sleep(Timeout.Infinite);
        return new(0);
    }
}
