using IstPlatform.Numerics.Linear;
using IstPlatform.Numerics.Reverse;
using static IstPlatform.Models.Tuna.TunaQuantities;

namespace IstPlatform.Models.Tuna.Dynamics;

/// <summary>The history of the stock, written on a tape: from equilibrium to the start of the year after the last catch.</summary>
/// <remarks>
/// The parameters are the logarithms of the recruits, and the deviations τ follow from them. Each τ depends only on its own year's
/// recruits and earlier ones, so the Jacobian is 1 and the posterior is the report's. But the data fix the recruits closely whatever
/// the steepness, so in these terms it is nearly normal, where in terms of τ it is a thin, curved ridge on which a sampler diverges.
/// </remarks>
internal sealed class Population
{
    private readonly FitInputs model;
    private readonly Dictionary<double[], Variable> constants = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<(int Year, int Season), Variable> numbers = [];
    private readonly Dictionary<(int Year, int Season), Pulse> pulses = [];
    private readonly double[] ones;

    public Population(FitInputs model, ParameterList parameters)
    {
        (this.model, Parameters, Tape) = (model, parameters, new Tape(parameters.Count));
        var stock = model.Stock;
        ones = [.. stock.Mortality.Select(_ => 1.0)];
        Selectivities = [.. model.Fisheries.Select(fishery => new Selectivity(fishery, stock, parameters, Tape))];
        Mortality = ScaledMortality();
        HalfSurvival = (-0.5 * Mortality).Exp();

        var (h, b0, perRecruit) = (this[Steepness], this[LnB0].Exp(), Survivorship());
        var r0 = b0 / perRecruit.Dot(Tape.Constant(stock.MatureWeight(stock.FirstYear)));
        (Unfished, Curve) = (r0 * perRecruit, Tape.Join(4 * h * r0, b0 * (1 - h), (5 * h) - 1));

        Deviations = RunFromEquilibrium();
        Shortfall = Tape.Join(pulses.Values.Select(pulse => pulse.Shortfall)).Total();
    }

    public Tape Tape { get; }

    public ParameterList Parameters { get; }

    public Selectivity[] Selectivities { get; }

    public Variable Mortality { get; }

    /// <summary>exp(-M/2).</summary>
    public Variable HalfSurvival { get; }

    /// <summary>Numbers at age at the unfished equilibrium.</summary>
    public Variable Unfished { get; }

    /// <summary>The three numbers of <see cref="BevertonHolt"/>.</summary>
    public Variable Curve { get; }

    /// <summary>τ for the years in which it is estimated.</summary>
    public Variable Deviations { get; }

    public Variable Shortfall { get; }

    public Variable this[string parameter] => Tape.Input[Parameters[parameter]];

    /// <summary>N just before a season's fishing.</summary>
    public Variable Numbers(int year, int season) => numbers[(year, season)];

    public Pulse Pulse(int year, int season) => pulses[(year, season)];

    /// <summary>What a fish of each age counts for in a season: its tonnes, or 1.</summary>
    public Variable Worth(Counted unit, int year, int season) =>
        Constant(unit == Counted.Weight ? model.Stock.SizeIn(year, season).Tonnes : ones);

    private Variable Constant(double[] values) =>
        constants.TryGetValue(values, out var known) ? known : constants[values] = Tape.Constant(values);

    /// <summary>M_a = input × exp((1 - a/m) young + (a/m) old).</summary>
    private Variable ScaledMortality()
    {
        var given = Tape.Constant(model.Stock.Mortality);
        var age = Tape.Constant([.. Enumerable.Range(0, given.Length).Select(a => a / (given.Length - 1.0))]);
        return model.Stock.MortalitySd is null ? given : given * (((1 - age) * this[YoungMortality]) + (age * this[OldMortality])).Exp();
    }

    /// <summary>l_a = exp(-(M_0 + … + M_(a-1))), and the plus group's is divided by 1 - exp(-M_m).</summary>
    private Variable Survivorship()
    {
        var ages = model.Stock.Ages;
        var reaching = Mortality.Transform(new BandedMatrix(ages, ages, (age, younger) => younger < age ? -1 : 0)).Exp();
        var staying = (HalfSurvival * HalfSurvival).Pick(Enumerable.Range(0, ages).Select(age => age == ages - 1 ? age : -1));
        return reaching / (1 - staying);
    }

    private Variable Expected(Variable spawning) => Curve[0] * spawning / (Curve[1] + (Curve[2] * spawning));

    /// <summary>
    /// R = Expected(S) exp(τ - σ²/2). That gives τ up to the last year that is estimated, and then gives R, with τ as the
    /// autoregression expects it.
    /// </summary>
    private Variable RunFromEquilibrium()
    {
        var (first, last, bias) = (model.Recruitment.FirstYear, model.Recruitment.LastYear, 0.5 * this[SigmaR] * this[SigmaR]);
        var logs = Tape.Input.Pick(Enumerable.Range(first, last - first + 1).Select(year => Parameters[ParameterList.RecruitsOf(year)]));
        var (recruits, survival, spawning) = (logs.Exp(), HalfSurvival * HalfSurvival, new List<Variable>());
        var survivors = Unfished * survival;
        for (var year = first; year <= last; year++)
        {
            spawning.Add(Spawning(year, survivors));
            survivors = RunYear(year, survivors, recruits[year - first], survival);
        }

        var deviations = logs - Expected(Tape.Join(spawning)).Log() + bias;
        var latest = deviations[last - first];
        for (var year = last + 1; year <= model.Stock.LastYear + 1; year++)
        {
            latest = this[Rho] * latest;
            survivors = RunYear(year, survivors, Expected(Spawning(year, survivors)) * (latest - bias).Exp(), survival);
        }

        return deviations;
    }

    /// <summary>S = Σ b w N, from last year's survivors, who are now a year older.</summary>
    private Variable Spawning(int year, Variable survivors)
    {
        var weights = model.Stock.MatureWeight(year);
        return survivors.Dot(Tape.Constant([.. weights[1..], weights[^1]]));
    }

    private Variable RunYear(int year, Variable survivors, Variable recruits, Variable survival)
    {
        var start = numbers[(year, 1)] = Tape.Record(new NewYear(survivors, recruits));
        return year < model.Stock.FirstYear || year > model.Stock.LastYear ? start * survival : Fish(year, 2, Fish(year, 1, start));
    }

    private Variable Fish(int year, int season, Variable before)
    {
        var hauls = model.Fisheries.Index().Where(each => each.Item.Season == season).Select(each => new Haul(
            each.Index, each.Item.Catches[year - model.Stock.FirstYear] * (1 + each.Item.Unreported),
            Selectivities[each.Index].In(year), Worth(each.Item.Unit, year, season)));
        var pulse = new Pulse(before, [.. hauls.Where(haul => haul.Catch > 0)]);
        (numbers[(year, season)], pulses[(year, season)]) = (before, pulse);
        return Tape.Record(new Survivors(before, Tape.Record(pulse), HalfSurvival));
    }
}
