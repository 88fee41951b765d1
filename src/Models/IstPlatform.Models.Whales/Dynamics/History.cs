using System.Runtime.CompilerServices;
using IstPlatform.Modelling.Computations;
using IstPlatform.Models.Whales.Mixing;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>One replicate's stocks on their way from pristine, through the past catches, to the start of management.</summary>
internal sealed class History<T>
    where T : struct, IReal<T>
{
    /// <summary>
    /// A plain cap on the exploitation rate would put a corner in the objective, on which fits come to rest and cannot converge.
    /// </summary>
    private const double EaseFrom = 0.9;

    private readonly double[] mixingWeights;
    private readonly Exposure<T>[] hunts;
    private readonly T[] rates;
    private bool hasBegun;

    /// <param name="mixingWeights">From <see cref="StochasticMixing.Weights"/>.</param>
    /// <param name="draws">Needed where the animals mix by class.</param>
    /// <param name="workspace">That of an earlier history, which is then over.</param>
    public History(Layout layout, Func<string, T> parameter, double[] mixingWeights, MixingDraws? draws = null, Workspace? workspace = null)
    {
        var population = layout.Population;
        this.mixingWeights = mixingWeights;
        (Layout, Parameter, Year, Workspace) = (layout, parameter, population.FirstYear, workspace?.Reset() ?? new Workspace());
        Matrices = new MixingMatrices<T>(layout, parameter, Workspace);
        Stocks = new Stocks<T>(layout, [.. population.Stocks.Select(stock => parameter(Population.SizeParameter(stock)))], Workspace,
            layout.Classes is null ? null : new ClassMixingMatrices<T>(layout, parameter, draws!));
        hunts = [.. population.Hunts.Select((hunt, k) =>
            Exposure(layout.Only(hunt.SubArea ?? k), hunt.Selectivity, layout.During(hunt.Month)))];
        rates = Workspace.Zeros<T>(hunts.Length * Layout.Sexes);
    }

    public Layout Layout { get; }

    public Func<string, T> Parameter { get; }

    public Workspace Workspace { get; }

    public MixingMatrices<T> Matrices { get; }

    public Stocks<T> Stocks { get; }

    public int Year { get; private set; }

    /// <summary>The number of past catches, so far, that were not there to take.</summary>
    public T Shortfall { get; private set; }

    /// <summary>This year's weight of the first mixing matrix; before the first year, that of the mean year.</summary>
    public double Mixing => hasBegun ? mixingWeights[Year - Layout.Population.FirstYear] : 0.5;

    /// <summary>What a hunt meets this year.</summary>
    public Exposure<T> Exposed(int hunt) => hunts[hunt].Mixed(Mixing);

    /// <summary>The same by age, which needs mixing that is not by class.</summary>
    public AgeExposure<T> Hunt(int hunt) => (AgeExposure<T>)Exposed(hunt);

    /// <param name="months">Their mean is taken; null for the whole season.</param>
    public Exposure<T> Exposure(double[] area, double[] selectivity, int[]? months) => Layout.Classes is { } classes
        ? new ClassExposure<T>(classes.Coverage(area, selectivity, months))
        : Matrices.Exposure(area, selectivity);

    /// <summary>F, this year's exploitation rate of the selected animals.</summary>
    public T Rate(int hunt, int sex) => rates[(hunt * Layout.Sexes) + sex];

    /// <summary>The animals aged 1 and over in an area, as a survey meets them.</summary>
    public Exposure<T> Survey(Area area) => Exposure(area.Shares, Layout.OnePlus, Layout.Classes?.Mixing.SurveyMonths);

    /// <param name="observe">
    /// Called in each past year, when its catches are shared out but its numbers are still those of its start.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Action? observe = null)
    {
        var population = Layout.Population;
        hasBegun = true;
        for (var t = 0; t < population.PastYears; t++, Year++)
        {
            // Every evaluation of an objective comes here. A year can be so short that a checkpoint in each would show.
            if (t % 32 == 0)
            {
                Checkpoints.Reach();
            }

            Stocks.ByClass?.BeginYear(t);
            for (var k = 0; k < hunts.Length; k++)
            {
                var (females, males) = (population.Hunts[k].Females[t], population.Hunts[k].Males[t]);
                if (!(females + males > 0))
                {
                    rates[(k * Layout.Sexes) + Layout.Female] = rates[(k * Layout.Sexes) + Layout.Male] = default;
                    continue;
                }

                var exposure = Exposed(k);
                rates[(k * Layout.Sexes) + Layout.Female] = Stocks.Take(exposure, Layout.Female, females, EaseFrom, out var femalesShort);
                rates[(k * Layout.Sexes) + Layout.Male] = Stocks.Take(exposure, Layout.Male, males, EaseFrom, out var malesShort);
                Shortfall += femalesShort + malesShort;
            }

            observe?.Invoke();
            Stocks.Advance(Layout.Productivity);
        }
    }
}
