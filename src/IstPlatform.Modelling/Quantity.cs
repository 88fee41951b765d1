namespace IstPlatform.Modelling;

/// <summary>What a quantity tells a committee. More of it is better, except for variability and risk.</summary>
public enum QuantityRole
{
    Conservation,
    Catch,
    Variability,
    Other,
    Risk,
}

/// <summary>A statistic or a trajectory of a model.</summary>
/// <param name="ScopeKind">What its scopes other than the total are: "stock" or "area".</param>
/// <param name="Headline">Whether it belongs in the short table that a run prints.</param>
/// <param name="Tally">Whether it is 0 or 1 in each replicate, so that only its mean says anything.</param>
public sealed record Quantity(
    string Name, string Label, string Unit, string ScopeKind, QuantityRole Role, int Decimals, bool Headline = false, bool Tally = false)
{
    /// <summary>For a statistic that the study defines, its definition in words; null for the model's own.</summary>
    public string? Definition { get; init; }

    public static Quantity TallyOf(string name, string label, string scopeKind, int decimals) =>
        new(name, label, "share of replicates", scopeKind, QuantityRole.Other, decimals, Tally: true);
}
