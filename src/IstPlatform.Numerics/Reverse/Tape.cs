using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IstPlatform.Numerics.Linear;

namespace IstPlatform.Numerics.Reverse;

/// <summary>One step of a calculation, on whole vectors, with its own adjoint. A model adds its own where that saves time.</summary>
/// <param name="length">That of its result.</param>
/// <param name="inputs">Every variable that it reads, at least one.</param>
public abstract class Operation(int length, params Variable[] inputs)
{
    public Variable Result { get; } = inputs[0].Tape.Allocate(length);

    internal bool IsConstant { get; } = Array.TrueForAll(inputs, input => input.IsConstant);

    /// <summary>Sets the result's values from those of the inputs.</summary>
    public abstract void Forward();

    /// <summary>Adds to the inputs' adjoints what they owe to the result's.</summary>
    public abstract void Backward();

    /// <summary>Room for a second result, or for working.</summary>
    protected static Variable NewVariable(Tape tape, int length) => tape.Allocate(length);
}

/// <summary>
/// Reverse-mode automatic differentiation. A calculation is written once with <see cref="Variable"/>s, which records its operations;
/// it can then be run forward and backward at any input, with no allocation. One thread at a time.
/// </summary>
public sealed class Tape
{
    private const int PageLength = 4096;

    private readonly List<Operation> operations = [];

    // Each page holds values in its first half and their adjoints in its second.
    private readonly List<ArraySegment<double>> pages = [];
    private int used;

    public Tape(int inputs) => Input = Allocate(inputs);

    public Variable Input { get; }

    public Variable Constant(params ReadOnlySpan<double> values)
    {
        var constant = Allocate(values.Length);
        values.CopyTo(constant.Values);
        constant.IsConstant = true;
        return constant;
    }

    /// <summary>The elements of several vectors, end to end.</summary>
    public Variable Join(params IEnumerable<Variable> parts) => Record(new Concatenation([.. parts]));

    /// <summary>Appends an operation. One whose inputs are all constant is done now, and never again.</summary>
    public Variable Record(Operation operation)
    {
        if (operation.IsConstant)
        {
            operation.Forward();
            operation.Result.IsConstant = true;
        }
        else
        {
            operations.Add(operation);
        }

        return operation.Result;
    }

    /// <summary>Works out every variable from the values of <see cref="Input"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Forward()
    {
        foreach (var operation in CollectionsMarshal.AsSpan(operations))
        {
            operation.Forward();
        }
    }

    /// <summary>After <see cref="Forward"/>: leaves the gradient of a scalar in the adjoints of <see cref="Input"/>.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Backward(Variable output)
    {
        foreach (var page in CollectionsMarshal.AsSpan(pages))
        {
            page.AsSpan(page.Count / 2).Clear();
        }

        output.Adjoint = 1;
        var all = CollectionsMarshal.AsSpan(operations);
        for (var i = all.Length - 1; i >= 0; i--)
        {
            all[i].Backward();
        }
    }

    internal Variable Allocate(int length)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(length);
        var padded = Math.Max(1, Lanes.BlocksFor(length)) * Lanes.Width;
        if (pages.Count == 0 || used + padded > pages[^1].Count / 2)
        {
            // The odd blocks keep a value and its adjoint out of the same cache set.
            pages.Add(Lanes.Aligned(2 * (Math.Max(PageLength, padded) + (25 * Lanes.Width))));
            used = 0;
        }

        var (page, start) = (pages[^1], pages[^1].Offset + used);
        used += padded;
        return new Variable(this, page.Array!, start, start + (page.Count / 2), length);
    }
}
