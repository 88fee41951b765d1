using IstPlatform.Modelling.Settings;

namespace IstPlatform.Modelling;

/// <summary>One bound that a study sets on a fitted parameter. A fit that ends on it earns a warning.</summary>
/// <param name="Parameter">As <see cref="Results.Fit.OnBound"/> names it.</param>
/// <param name="Limit">The parameter's value there.</param>
/// <param name="Setting">The path of the setting that gives it.</param>
public sealed record StatedBound(string Parameter, double Limit, string Setting, int Line)
{
    public static StatedBound Of(string parameter, double limit, Setting setting) => new(parameter, limit, setting.Path, setting.Line);
}
