using IstPlatform.Numerics.Linear;
using IstPlatform.Numerics.Reverse;
using static IstPlatform.Models.Tuna.TunaQuantities;

namespace IstPlatform.Models.Tuna.Dynamics;

/// <summary>Natural mortality M at each age a up to the plus group m, and the unfished survivorship that follows from it.</summary>
/// <remarks>Section 3.1.2 of the 2002 CCSBT workshop report; survivorship is in its Attachment D, "Stock-Recruitment".</remarks>
internal static class NaturalMortality
{
    /// <summary>M_a = input × exp((1 - a/m) young + (a/m) old), or the input alone where it is fixed.</summary>
    public static Variable ByAge(Stock stock, ParameterList parameters, Tape tape)
    {
        Variable Parameter(string name) => tape.Input[parameters[name]];
        var given = tape.Constant(stock.Mortality);
        var age = tape.Constant([.. Enumerable.Range(0, given.Length).Select(a => a / (given.Length - 1.0))]);
        return stock.MortalitySd is null ? given
            : given * (((1 - age) * Parameter(YoungMortality)) + (age * Parameter(OldMortality))).Exp();
    }

    /// <summary>l_a = exp(-(M_0 + … + M_(a-1))), and the plus group's is divided by 1 - exp(-M_m).</summary>
    public static Variable Survivorship(Variable mortality, Variable halfSurvival)
    {
        var ages = mortality.Length;
        var reaching = mortality.Transform(new BandedMatrix(ages, ages, (age, younger) => younger < age ? -1 : 0)).Exp();
        var staying = (halfSurvival * halfSurvival).Pick(Enumerable.Range(0, ages).Select(age => age == ages - 1 ? age : -1));
        return reaching / (1 - staying);
    }
}
