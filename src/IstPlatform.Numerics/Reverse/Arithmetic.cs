using System.Runtime.CompilerServices;
using IstPlatform.Numerics.Linear;

namespace IstPlatform.Numerics.Reverse;

/// <summary>An operation on two vectors of one length. A scalar is first repeated to the length of the other.</summary>
internal abstract class Binary : Operation
{
    protected Binary(Variable a, Variable b)
        : base(a.Length == 1 ? b.Length : a.Length, a, b) => (A, B) = (Spread(a), Spread(b));

    protected Variable A { get; }

    protected Variable B { get; }

    private Variable Spread(Variable operand) => operand.Length switch
    {
        var length when length == Result.Length => operand,
        1 => operand.Pick(new int[Result.Length]),
        _ => throw new ArgumentException($"Vectors of lengths {Result.Length} and {operand.Length} do not match.", nameof(operand)),
    };
}

/// <summary>a + sign b.</summary>
internal sealed class Sum(Variable a, Variable b, double sign) : Binary(a, b)
{
    [MethodImpl(Lanes.Hot)]
    public override void Forward()
    {
        var result = Result.ValueBlocks;
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = A.ValueBlocks[i] + (Lanes.All(sign) * B.ValueBlocks[i]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void Backward()
    {
        Lanes.AddMultiple(A.AdjointBlocks, 1, Result.AdjointBlocks);
        Lanes.AddMultiple(B.AdjointBlocks, sign, Result.AdjointBlocks);
    }
}

internal sealed class Product(Variable a, Variable b) : Binary(a, b)
{
    [MethodImpl(Lanes.Hot)]
    public override void Forward()
    {
        var result = Result.ValueBlocks;
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = A.ValueBlocks[i] * B.ValueBlocks[i];
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void Backward()
    {
        var adjoint = Result.AdjointBlocks;
        for (var i = 0; i < adjoint.Length; i++)
        {
            A.AdjointBlocks[i] += adjoint[i] * B.ValueBlocks[i];
            B.AdjointBlocks[i] += adjoint[i] * A.ValueBlocks[i];
        }
    }
}

internal sealed class DotProduct(Variable a, Variable b) : Operation(1, a, b)
{
    [MethodImpl(Lanes.Hot)]
    public override void Forward() => Result.Value = Lanes.Dot(a.ValueBlocks, b.ValueBlocks);

    [MethodImpl(Lanes.Hot)]
    public override void Backward()
    {
        Lanes.AddMultiple(a.AdjointBlocks, Result.Adjoint, b.ValueBlocks);
        Lanes.AddMultiple(b.AdjointBlocks, Result.Adjoint, a.ValueBlocks);
    }
}

internal sealed class MatrixProduct(BandedMatrix matrix, Variable x) : Operation(matrix.Rows, x)
{
    [MethodImpl(Lanes.Hot)]
    public override void Forward()
    {
        Result.ValueBlocks.Clear();
        matrix.AddProduct(x.Values, Result.ValueBlocks);
    }

    [MethodImpl(Lanes.Hot)]
    public override void Backward() => matrix.Transposed.AddProduct(Result.Adjoints, x.AdjointBlocks);
}
