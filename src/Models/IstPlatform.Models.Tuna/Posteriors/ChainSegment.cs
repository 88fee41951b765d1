using IstPlatform.Modelling.Computations;
using IstPlatform.Models.Tuna.Fitting;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Optimisation;
using IstPlatform.Numerics.Sampling;

namespace IstPlatform.Models.Tuna.Posteriors;

/// <summary>
/// What all the chains of a posterior share. It leaves out their number and length, so that more draws extend the same chains.
/// </summary>
/// <param name="Thin">One iteration in this many after warm-up is kept as a draw.</param>
public sealed record Sampler(long Seed, ChainSettings Chain, int Thin)
{
    /// <summary>The iteration, counted from 1, of a chain's draw, counted from 0.</summary>
    public int IterationOf(int draw) => Chain.WarmUp + ((draw + 1) * Thin);
}

/// <param name="Values">Of all the parameters.</param>
/// <param name="Divergences">In the iterations since the draw before; <paramref name="Cut"/> and <paramref name="Steps"/> likewise.</param>
public sealed record Draw(int Iteration, double[] Values, double Depletion, int Divergences, int Cut, int Steps);

/// <param name="Pending">The counts towards the next draw.</param>
public sealed record Checkpoint(ChainState State, Draw[] Draws, Draw Pending);

/// <summary>A hundred iterations of one chain. Each is recorded, so a crash loses no more than that.</summary>
/// <param name="Number">Of the segment, from 1.</param>
[ComputationKind("tuna.chain_segment", 1)]
public sealed record ChainSegment(PosteriorMode Mode, Sampler Sampler, int Chain, int Number) : Step<Checkpoint>
{
    public const int Iterations = 100;

    private static readonly Draw Nothing = new(0, [], 0, 0, 0, 0);

    private ChainSegment Previous => this with { Number = Number - 1 };

    public static int NumberOf(int iteration) => (iteration + Iterations - 1) / Iterations;

    public override IEnumerable<Dependency> Needs(IOutputs known) =>
        Number == 1 ? [new Dependency(Mode)] : [new Dependency(Mode), new Dependency(Previous)];

    public override Checkpoint Compute(IOutputs upstream)
    {
        if (upstream.Get(Mode) is not { Failure: null } mode)
        {
            return new Checkpoint(ChainState.At([]), [], Nothing);
        }

        using var assessment = Assessment.Rent(Mode.Best.Model);
        var (potential, parametersOf) = PosteriorMode.Whitened(assessment, mode);
        var (start, _, pending) = Number == 1 ? new Checkpoint(ChainState.At(Start(potential)), [], Nothing) : upstream.Get(Previous);
        var chain = new Chain(potential, Sampler.Chain, new RandomStream(Sampler.Seed, "sampler", Chain, ""), start);
        var draws = new List<Draw>();
        for (var i = 0; i < Iterations; i++)
        {
            var move = chain.Advance();
            var sampled = chain.State.Iteration - Sampler.Chain.WarmUp;
            pending = sampled <= 0 ? Nothing : pending with
            {
                Divergences = pending.Divergences + (move.Diverged ? 1 : 0),
                Cut = pending.Cut + (move.Cut ? 1 : 0),
                Steps = pending.Steps + move.Steps,
            };
            if (sampled > 0 && sampled % Sampler.Thin == 0)
            {
                var values = parametersOf(move.Position);
                assessment.ValueAt(values);
                var depletion = new History(assessment).Depletion;
                draws.Add(pending with { Iteration = chain.State.Iteration, Values = values, Depletion = depletion });
                pending = Nothing;
            }
        }

        return new Checkpoint(chain.State, [.. draws], pending);
    }

    /// <summary>
    /// A draw from the normal approximation, brought nearer the mode while it is far less likely than such draws should be.
    /// </summary>
    private double[] Start(SmoothFunction potential)
    {
        var (random, gradient) = (new RandomStream(Sampler.Seed, "start of chain", Chain, ""), potential.NewVector());
        var highest = potential.Evaluate(potential.NewVector(), gradient) + (2 * potential.Size) + 10;
        double[] z = [.. Enumerable.Range(0, potential.Size).Select(i => random.Normal(0, i))];
        for (var halvings = 0; halvings < 60 && !(potential.Evaluate(z, gradient) < highest); halvings++)
        {
            z = Array.ConvertAll(z, each => each / 2);
        }

        return z;
    }
}
