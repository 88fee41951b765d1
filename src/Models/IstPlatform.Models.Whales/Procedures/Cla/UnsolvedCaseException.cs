namespace IstPlatform.Models.Whales.Procedures.Cla;

/// <summary>The data and settings are sound, but their limit cannot be found to the precision asked for.</summary>
public sealed class UnsolvedCaseException(string cause, string? where = null)
    : ArgumentException($"the catch limit{(where is null ? "" : $" of {where}")} cannot be computed: {cause}")
{
    /// <summary>The same, naming the area and year.</summary>
    internal UnsolvedCaseException In(string area, int year) => new(cause, FormattableString.Invariant($"{area} in {year}"));
}
