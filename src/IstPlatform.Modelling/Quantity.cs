namespace IstPlatform.Modelling;

/// <summary>What a quantity tells a committee. More of it is better, except for variability.</summary>
public enum QuantityRole
{
    Conservation,
    Catch,
    Variability,
    Other,
}

/// <summary>A statistic or a trajectory of a model.</summary>
/// <param name="ScopeKind">What its scopes other than the total are: "stock" or "area".</param>
/// <param name="Headline">Whether it belongs in the short table that a run prints.</param>
/// <param name="Tally">Whether it is 0 or 1 in each replicate, so that only its mean says anything.</param>
public sealed record Quantity(
    string Name, string Label, string Unit, string ScopeKind, QuantityRole Role, int Decimals, bool Headline = false, bool Tally = false)
{
    public static Quantity TallyOf(string name, string label, string scopeKind, int decimals) =>
        new(name, label, "share of replicates", scopeKind, QuantityRole.Other, decimals, Tally: true);
}
