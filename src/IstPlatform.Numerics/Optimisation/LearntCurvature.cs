using System.Runtime.CompilerServices;

namespace IstPlatform.Numerics.Optimisation;

/// <summary>
/// S = Σ f' ∇²u, the part of an objective's curvature that Gauss-Newton leaves out, as far as the latest moves have shown it.
/// </summary>
/// <remarks>
/// The slopes f' shrink and change sign as a search closes in, while each ∇²u changes little. So what is remembered of a move is the
/// change in each ∇u, and after every move S is built anew with the present slopes.
/// </remarks>
internal sealed class LearntCurvature(int n)
{
    private const int MostMoves = 6;

    /// <summary>A move is forgotten once any variable is this far from where that move ended.</summary>
    private const double Reach = 0.5;

    /// <summary>No move may lower the curvature along itself to less than this share.</summary>
    private const double LeastShare = 0.2;

    /// <summary>An update of rank one is unsteady where the cosine between r and s is smaller.</summary>
    private const double LeastCosine = 0.01;

    private readonly List<Move> moves = [];

    /// <summary>S, row by row.</summary>
    public double[] Matrix { get; } = new double[n * n];

    public void Forget()
    {
        moves.Clear();
        Array.Clear(Matrix);
    }

    /// <summary>Believes only half of what was learnt.</summary>
    /// <returns>Whether enough was left for that to matter.</returns>
    public bool Halve()
    {
        var matters = Array.Exists(Matrix, entry => Math.Abs(entry) > 1e-6 && double.IsFinite(entry));
        foreach (ref var entry in Matrix.AsSpan())
        {
            entry = double.IsFinite(entry) ? 0.5 * entry : 0;
        }

        return matters;
    }

    /// <param name="proposed">
    /// The step before it was corrected. A wall's f' is the force with which it held this, which is steadier than its slope at either end.
    /// </param>
    /// <param name="damping">The least that any step will add to the diagonal.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(double[] proposed, LocalModel from, LocalModel to, double damping)
    {
        if (from.Terms.Count != to.Terms.Count)
        {
            moves.Clear();
            return;
        }

        var slopes = new double[to.Terms.Count];
        for (var t = 0; t < slopes.Length; t++)
        {
            slopes[t] = to.Terms[t].IsWall ? from.Terms[t].Curvature * Math.Max(0, from.Extended(t, proposed)) : to.Terms[t].Slope;
        }

        moves.RemoveAll(move => Small.Largest(Small.Difference(move.End, to.Point)) > Reach);
        moves.RemoveRange(0, Math.Max(0, moves.Count + 1 - MostMoves));
        moves.Add(new Move(Small.Difference(to.Point, from.Point), to.Point, Small.Difference(to.Jacobian, from.Jacobian)));
        Array.Clear(Matrix);
        foreach (var move in moves)
        {
            Update(move, slopes, to.Curvature, damping);
        }
    }

    /// <summary>
    /// With B = G + S + damping · I, a move s shows that S s falls short by r. The update is the symmetric one of rank one where that is
    /// safe. Otherwise it is that of BFGS, with Powell's θ to keep B positive definite.
    /// <code>
    ///   r = Σ f' (∇u after - ∇u before) - S s
    ///   S += r rᵀ / (rᵀ s)        or        S += y yᵀ / (yᵀ s) - B s (B s)ᵀ / (sᵀ B s),  y = B s + θ r
    /// </code>
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(Move move, double[] slopes, double[] gaussNewton, double damping)
    {
        var (s, r, bent) = (move.Step, new double[n], Small.Times(Matrix, move.Step));
        for (var t = 0; t < slopes.Length; t++)
        {
            if (slopes[t] != 0)
            {
                Small.AddScaled(r, slopes[t], move.Changes.AsSpan(t * n, n));
            }
        }

        Small.AddScaled(r, -1, bent);
        Small.AddScaled(bent, 1, Small.Times(gaussNewton, s));
        Small.AddScaled(bent, damping, s);
        var (expected, more) = (Small.Dot(s, bent), Small.Dot(s, r));
        var isBentEnough = expected + more > LeastShare * expected;
        if (isBentEnough && Math.Abs(more) > LeastCosine * Math.Sqrt(Small.Dot(r, r) * Small.Dot(s, s)))
        {
            Small.AddSquare(Matrix, 1 / more, r);
        }
        else if (expected > 0)
        {
            double[] y = [.. bent];
            Small.AddScaled(y, isBentEnough ? 1 : (LeastShare - 1) * expected / more, r);
            Small.AddSquare(Matrix, 1 / Small.Dot(s, y), y);
            Small.AddSquare(Matrix, -1 / expected, bent);
        }
    }

    /// <param name="Changes">By term, then variable: ∇u after, less ∇u before.</param>
    private sealed record Move(double[] Step, double[] End, double[] Changes);
}
