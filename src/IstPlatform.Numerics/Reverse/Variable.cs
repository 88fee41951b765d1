using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using IstPlatform.Numerics.Linear;

namespace IstPlatform.Numerics.Reverse;

/// <summary>
/// A vector on a <see cref="Tape"/>, with its adjoint: the derivative of the output with respect to it. A scalar has length 1.
/// It is stored in whole blocks, and every operation leaves the values beyond its length at zero.
/// </summary>
public sealed class Variable
    : IAdditionOperators<Variable, Variable, Variable>, IMultiplyOperators<Variable, Variable, Variable>,
        IDivisionOperators<Variable, Variable, Variable>
{
    private readonly double[] store;
    private readonly int values;
    private readonly int adjoints;
    private readonly int blocks;

    internal Variable(Tape tape, double[] store, int values, int adjoints, int length) =>
        (Tape, this.store, this.values, this.adjoints, Length, blocks) = (tape, store, values, adjoints, length, Lanes.BlocksFor(length));

    public Tape Tape { get; }

    public int Length { get; }

    /// <summary>Whether it does not depend on the tape's input.</summary>
    public bool IsConstant { get; internal set; }

    /// <summary>The value of a scalar.</summary>
    public ref double Value => ref At(values);

    public ref double Adjoint => ref At(adjoints);

    public Span<double> Values => MemoryMarshal.CreateSpan(ref At(values), Length);

    public Span<double> Adjoints => MemoryMarshal.CreateSpan(ref At(adjoints), Length);

    public Span<Vector512<double>> ValueBlocks
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<double, Vector512<double>>(ref At(values)), blocks);
    }

    public Span<Vector512<double>> AdjointBlocks
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<double, Vector512<double>>(ref At(adjoints)), blocks);
    }

    /// <summary>One element, as a scalar.</summary>
    public Variable this[int index] => Pick([index]);

    // Arithmetic is element by element. A scalar stands for each element of the other operand.
    public static Variable operator +(Variable a, Variable b) => a.Tape.Record(new Sum(a, b, 1));

    public static Variable operator -(Variable a, Variable b) => a.Tape.Record(new Sum(a, b, -1));

    public static Variable operator *(Variable a, Variable b) => a.Tape.Record(new Product(a, b));

    public static Variable operator /(Variable a, Variable b) => a * a.Tape.Record(new Map<Reciprocal>(b));

    public static Variable operator +(Variable a, double b) => a + a.Tape.Constant(b);

    public static Variable operator -(Variable a, double b) => a - a.Tape.Constant(b);

    public static Variable operator -(double a, Variable b) => b.Tape.Constant(a) - b;

    public static Variable operator *(double a, Variable b) => b * b.Tape.Constant(a);

    public Variable Exp() => Tape.Record(new Map<Exponential>(this));

    public Variable Log() => Tape.Record(new Map<Logarithm>(this));

    public Variable Sqrt() => Tape.Record(new Map<SquareRoot>(this));

    /// <summary>max(0, x).</summary>
    public Variable Positive() => Tape.Record(new Map<PositivePart>(this));

    public Variable Dot(Variable other) => Tape.Record(new DotProduct(this, other));

    public Variable SumOfSquares() => Dot(this);

    public Variable Total() => Dot(Tape.Constant([.. Enumerable.Repeat(1.0, Length)]));

    /// <summary>The elements at some places, which may repeat. A negative place gives zero.</summary>
    public Variable Pick(IEnumerable<int> places) => Tape.Record(new Gather(this, [.. places]));

    /// <summary>The product A x of a constant matrix and this vector.</summary>
    public Variable Transform(BandedMatrix matrix) => Tape.Record(new MatrixProduct(matrix, this));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double At(int offset) => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(store), offset);
}
