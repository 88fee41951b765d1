using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Procedures.Strikes;

namespace IstPlatform.Models.Whales.Projecting;

/// <param name="Name">Also that of its past catches among the population's hunts.</param>
/// <param name="Need">By managed year.</param>
/// <param name="RateCap">
/// Its strikes, over the area's animals aged 1 and over, are at most this many times the most that they were in the past; null for no cap.
/// </param>
/// <param name="Deducted">Whether its strike limit is taken off the RMP's limit for the Combination or Small Area around it.</param>
public sealed record SubsistenceHunt(string Name, Whaling Whaling, double[] Need, StrikeRule Rule, double? RateCap, bool Deducted);

/// <summary>The aboriginal subsistence hunts, whose strike limits are set for a block of years at a time.</summary>
public sealed record Subsistence(SubsistenceHunt[] Hunts, int FirstBlockYears, int BlockYears)
{
    public bool Strikes => Hunts.Any(hunt => hunt.Rule is not NoStrikes);

    /// <summary>A control's plain name changes it for every hunt that has it; <c>hunt.name</c> changes it for one.</summary>
    public IReadOnlyList<NamedValue> Controls() =>
    [
        .. Hunts.SelectMany(hunt => hunt.Rule.Controls()).DistinctBy(control => control.Name),
        .. Hunts.SelectMany(hunt => hunt.Rule.Controls(), (hunt, control) => control with { Name = $"{hunt.Name}.{control.Name}" }),
    ];

    public Subsistence? WithControl(string control, double value)
    {
        SubsistenceHunt? Changed(SubsistenceHunt hunt)
        {
            var own = hunt.Rule.Controls().Select(each => each.Name)
                .FirstOrDefault(name => control == name || control == $"{hunt.Name}.{name}");
            return own is null ? hunt : hunt.Rule.WithControl(own, value) is { } rule ? hunt with { Rule = rule } : null;
        }

        SubsistenceHunt[] changed = [.. Hunts.Select(Changed).OfType<SubsistenceHunt>()];
        return changed.Length == Hunts.Length && Controls().Any(each => each.Name == control) ? this with { Hunts = changed } : null;
    }

    /// <summary>The length of the block that begins in a managed year; 0 where none does.</summary>
    internal int BlockFrom(int t) => (t - FirstBlockYears) switch
    {
        _ when t == 0 => FirstBlockYears,
        >= 0 and var since when since % BlockYears == 0 => BlockYears,
        _ => 0,
    };
}
