using System.Runtime.CompilerServices;
using IstPlatform.Models.Tuna.Dynamics;
using IstPlatform.Numerics.Linear;

namespace IstPlatform.Models.Tuna.Projecting;

/// <summary>The steady state under constant fishing, with the future's selectivities, weights and split of the catch.</summary>
/// <param name="Catch">Reported tonnes a year.</param>
/// <param name="ExploitationRate">All removals over all biomass at the start of the year.</param>
internal readonly record struct Equilibrium(double Catch, double Spawning, double ExploitationRate)
{
    /// <summary>The maximum sustainable yield, MSY, by golden section on the sum of the fisheries' highest harvest rates.</summary>
    public static Equilibrium AtMsy(ProjectionStart start)
    {
        const double golden = 0.6180339887498949;
        var (low, high) = (0.0, HarvestCap.From);
        var (left, right) = (At(start, high - (golden * high)), At(start, golden * high));
        for (var i = 0; i < 24; i++)
        {
            if (left.Catch >= right.Catch)
            {
                high = low + (golden * (high - low));
                (left, right) = (At(start, high - (golden * (high - low))), left);
            }
            else
            {
                low = high - (golden * (high - low));
                (left, right) = (right, At(start, low + (golden * (high - low))));
            }
        }

        return left;
    }

    /// <summary>
    /// Each fishery's F is its share of the removals over what it selects, which depends on all the Fs, so it is iterated.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private static Equilibrium At(ProjectionStart start, double intensity)
    {
        var fleets = start.Fleets;
        var (fishing, exploitable, peaks) = (new double[fleets.Length], new double[fleets.Length], new double[fleets.Length]);
        double[][] numbers = [new double[start.Tonnes[0].Length], new double[start.Tonnes[0].Length]];
        for (var round = 0; ; round++)
        {
            PerRecruit(start, fishing, numbers);
            for (var f = 0; f < fleets.Length; f++)
            {
                exploitable[f] =
                    Exploitable.Of(fleets[f].Selectivity, numbers[fleets[f].Season - 1], start.Tonnes[fleets[f].Season - 1]).Tonnes;
            }

            if (round == 8)
            {
                break;
            }

            for (var f = 0; f < fleets.Length; f++)
            {
                fishing[f] = fleets[f].Share * fleets[f].Removals / exploitable[f];
                peaks[f] = round == 0 ? fleets[f].Selectivity.Max() : peaks[f];
            }

            var scale = intensity / ByAge.Dot(fishing, peaks);
            fishing = Array.ConvertAll(fishing, each => each * scale);
        }

        var state = start.History.StateOf(numbers[0], start.FirstYear);
        var recruits = start.History.Curve.Equilibrium(state.Spawning);
        var reported = fleets.Select((fleet, f) => fishing[f] * exploitable[f] / fleet.Removals).Sum();
        return new Equilibrium(recruits * reported, recruits * state.Spawning, ByAge.Dot(fishing, exploitable) / state.Total);
    }

    [MethodImpl(Lanes.Hot)]
    private static void PerRecruit(ProjectionStart start, double[] fishing, double[][] numbers)
    {
        var (half, alive) = (start.History.HalfSurvival, 1.0);
        for (var a = 0; a < half.Length; a++)
        {
            var (first, second) = (1.0, 1.0);
            for (var f = 0; f < fishing.Length; f++)
            {
                (start.Fleets[f].Season == 1 ? ref first : ref second) -= fishing[f] * start.Fleets[f].Selectivity[a];
            }

            var survival = first * second * half[a] * half[a];
            numbers[0][a] = a == half.Length - 1 ? alive / (1 - survival) : alive;
            numbers[1][a] = numbers[0][a] * first * half[a];
            alive *= survival;
        }
    }
}
