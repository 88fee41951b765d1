using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Numerics.Sampling;

/// <param name="WarmUp">The first iterations, which tune the step size and the scales and are not kept.</param>
/// <param name="Acceptance">The mean acceptance that the step size is tuned to.</param>
/// <param name="MostDoublings">A path has fewer than 2 to this power steps.</param>
public sealed record ChainSettings(int WarmUp, double Acceptance, int MostDoublings);

/// <summary>All that a chain needs to go on. One that is stored and resumed gives the same bits as one that never stopped.</summary>
/// <param name="Iteration">How many are done.</param>
/// <param name="Window">Null once warm-up is over.</param>
public sealed record ChainState(int Iteration, double[] Position, double[] Scales, StepSize StepSize, ScaleWindow? Window)
{
    /// <summary>For a distribution whose standard deviations are all about 1.</summary>
    public static ChainState At(double[] position) =>
        new(0, position, [.. position.Select(_ => 1.0)], StepSize.From(0.05), ScaleWindow.Empty(position.Length));
}

/// <summary>A Markov chain of the No-U-Turn sampler, with its warm-up.</summary>
/// <param name="potential">Minus the logarithm of the density.</param>
/// <param name="random">Its own stream: no two chains may share one.</param>
public sealed class Chain(SmoothFunction potential, ChainSettings settings, RandomStream random, ChainState start)
{
    private readonly NoUTurnSampler sampler = new(potential, random, settings.MostDoublings);

    public ChainState State { get; private set; } = start;

    public SamplerMove Advance()
    {
        var move = sampler.Move(State.Iteration, State.Position, Array.ConvertAll(State.Scales, scale => scale * State.StepSize.Value));
        State = State with { Iteration = State.Iteration + 1, Position = move.Position };
        if (State.Iteration <= settings.WarmUp)
        {
            State = Tuned(State with { StepSize = State.StepSize.After(settings.Acceptance - move.Acceptance) }, move);
        }

        return move;
    }

    /// <summary>The scales are measured from 10% to 30% of warm-up, and again from there to 70%. The rest settles the step size.</summary>
    private ChainState Tuned(ChainState state, SamplerMove move)
    {
        int Tenths(int tenths) => settings.WarmUp * tenths / 10;
        if (state.Iteration == settings.WarmUp)
        {
            return state with { StepSize = StepSize.From(state.StepSize.Settled), Window = null };
        }

        var window = state.Iteration > Tenths(1) ? state.Window!.With(move.Position, move.Gradient) : state.Window!;
        return state.Iteration == Tenths(3) || state.Iteration == Tenths(7)
            ? new ChainState(state.Iteration, state.Position, window.Scales(state.Scales), StepSize.From(state.StepSize.Settled),
                ScaleWindow.Empty(potential.Size))
            : state with { Window = window };
    }
}
