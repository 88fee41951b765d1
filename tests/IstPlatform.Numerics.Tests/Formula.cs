using IstPlatform.Numerics.Optimisation;
using IstPlatform.Numerics.Reverse;

namespace IstPlatform.Numerics.Tests;

/// <summary>A function written on a tape.</summary>
internal sealed class Formula(int size, Func<Variable, Variable> write) : SmoothFunction(size)
{
    private readonly Variable output = write(new Tape(size).Input);

    public override double Evaluate(ReadOnlySpan<double> x, Span<double> gradient)
    {
        x[..Size].CopyTo(output.Tape.Input.Values);
        output.Tape.Forward();
        output.Tape.Backward(output);
        output.Tape.Input.Adjoints.CopyTo(gradient);
        return output.Value;
    }
}
