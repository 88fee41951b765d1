using IstPlatform.Modelling.Outside;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Dynamics;

namespace IstPlatform.Models.Whales.Projecting;

/// <summary>What sets one replicate of a run apart from the others.</summary>
/// <param name="Parameter">The values of its fit, by name.</param>
internal sealed record Replicate(int Number, Func<string, double> Parameter)
{
    /// <summary>How it asks outside procedures.</summary>
    public ProcedureDialogue? Dialogue { get; init; }

    /// <summary>The measures of <see cref="CommercialLimits"/>, which then stand in place of the procedure.</summary>
    public Measure[]? FixedLimits { get; init; }

    /// <summary>Is told each year's surveys, limits and catches.</summary>
    public ICollection<Detail>? Detail { get; init; }

    /// <summary>Its draws, once a simulation has made them. Another of the same population and years can then use them too.</summary>
    public MixingDraws? Mixing { get; set; }

    public static Replicate Of(int number, Fit fit)
    {
        var values = fit.Parameters.ToDictionary(parameter => parameter.Name, parameter => parameter.Value);
        return new Replicate(number, name => values[name]);
    }
}
