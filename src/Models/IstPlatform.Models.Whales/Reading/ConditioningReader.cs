using IstPlatform.Modelling;
using IstPlatform.Modelling.Results;
using IstPlatform.Modelling.Settings;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Models.Whales.Mixing;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>Reads <c>conditioning</c>: the free parameters, the likelihood and how many fits are made.</summary>
internal static class ConditioningReader
{
    /// <summary>Parameters whose names begin so have starting values and bounds of their own, and must be positive.</summary>
    private static readonly string[] BuiltIn =
        [Population.SizeParameter(""), TagPart.ReportingRate, Attraction.FemaleParameter, Attraction.MaleParameter];

    public static string[] DeclaredParameters(Setting conditioning) =>
        [.. conditioning["parameters"].SetEntries().Select(entry => entry.Key)];

    public static Selection Read(
        Setting conditioning, Population population, StockStructure structure,
        RealEstimates estimates, NamedHunt[] hunts, Frame frame, StudyContext context)
    {
        var likelihood = new LikelihoodReader(population, structure, estimates, hunts, frame, context);
        var (parts, extra) = (likelihood.Read(conditioning["likelihood"]), likelihood.Read(conditioning["actual_data"]["likelihood"]));
        var used = Defaults(population, estimates, hunts, [.. parts, .. extra]);
        var declared = conditioning["parameters"].SetEntries().ToDictionary(entry => entry.Key,
            entry => ReadParameter(entry.Key, entry.Value, used.GetValueOrDefault(entry.Key)));
        Parameter[] parameters =
            [.. used.Keys.Union(structure.Parameters).Order(StringComparer.Ordinal)
                .Select(name => declared.GetValueOrDefault(name) ?? used[name])];
        conditioning["likelihood"].Check(parts.Length > 0 || !parameters.Any(each => each.IsFree) || context.Faults.Added > 0,
            () => "give at least one part, such as abundance, to fit the free parameters to");
        CheckUse(conditioning, declared, parameters, () => new ParameterCheck(population, [.. parts, .. extra], context), context);
        likelihood.Check.Add(estimates, conditioning);
        context.LastChecks.Add(() => likelihood.Check.Warn(parameters));
        context.DefaultBounds.AddRange(parameters.Where(each => each.IsFree && used.ContainsKey(each.Name))
            .Select(each => DefaultBoundOf(each, conditioning["parameters"][each.Name]))
            .Where(bound => (bound.Min ?? bound.Max) is not null));

        var iterations = conditioning["max_iterations"].Whole();
        string[] held = [.. conditioning["actual_data"]["hold"].Items().Where(_ => structure.IsSound)
            .Select(item => item.OneOf("parameter", [.. parameters.Select(each => each.Name)]))
            .OfType<string>().Distinct().Order(StringComparer.Ordinal)];
        var model = new WhaleConditioning(context.Seed, population, parameters, parts, iterations)
        {
            Start = conditioning["actual_data"].IsSet ? new ActualDataFit(population, parameters, [.. parts, .. extra], iterations) : null,
            Held = held.Length > 0 ? held : null,
        };
        return new Selection(model, conditioning["fits_per_replicate"].Whole() * context.Replicates, context.Replicates);
    }

    /// <summary>A reporting rate cannot pass 1, so that bound is no default.</summary>
    private static DefaultBound DefaultBoundOf(Parameter parameter, Setting setting) => new(
        parameter.Name, setting["min"].IsSet ? null : parameter.Min,
        setting["max"].IsSet || parameter.Name == TagPart.ReportingRate ? null : parameter.Max, setting.Path, setting.Line);

    /// <summary>Data must bear on each parameter that this trial fits, and some trial must have a use for each that it declares.</summary>
    private static void CheckUse(
        Setting conditioning, Dictionary<string, Parameter> declared, Parameter[] fitted, Func<ParameterCheck> check, StudyContext context)
    {
        context.UsedParameters.UnionWith(fitted.Select(each => each.Name));
        context.LastChecks.Add(() =>
        {
            check().Refuse(fitted, name => declared.ContainsKey(name) ? conditioning["parameters"][name] : conditioning["likelihood"]);
            foreach (var name in declared.Values.Where(each => each.IsFree && !context.SkipsTrials).Select(each => each.Name))
            {
                conditioning["parameters"][name].Check(context.UsedParameters.Contains(name),
                    () => "no mixing entry, stock, hunt or likelihood part uses this free parameter; correct its name, or delete it");
            }
        });
    }

    /// <summary>
    /// The parameters that need not be declared. A stock's search starts from an even share of all that was seen and caught.
    /// </summary>
    private static Dictionary<string, Parameter> Defaults(
        Population population, RealEstimates estimates, NamedHunt[] hunts, LikelihoodPart[] parts)
    {
        var seen = estimates.Full.GroupBy(each => each.Area).Sum(area => area.Average(each => each.Estimate));
        var guess = Math.Max(1, (seen + population.Hunts.Sum(hunt => hunt.Females.Sum() + hunt.Males.Sum())) / population.Stocks.Length);
        List<Parameter> all =
        [
            .. population.Stocks.Select(stock => new Parameter(Population.SizeParameter(stock), guess, guess / 1e3, guess * 1e4)),
            .. hunts.Select(hunt => hunt.MaleFactor).OfType<string>().Select(name => new Parameter(name, 1, 0.001, 1000)),
        ];
        if (parts.Any(part => part is TagPart))
        {
            all.Add(new Parameter(TagPart.ReportingRate, 0.5, 0.001, 1));
        }

        if (population.Mixing.ByClass?.Attraction is not null)
        {
            all.AddRange(new Parameter(Attraction.FemaleParameter, 1, 0.1, 10), new Parameter(Attraction.MaleParameter, 1, 0.1, 10));
        }

        return all.ToDictionary(each => each.Name);
    }

    /// <summary>A number fixes it; otherwise it has <c>start</c>, <c>min</c> and <c>max</c>.</summary>
    /// <param name="builtIn">Its defaults, where it has any.</param>
    private static Parameter ReadParameter(string name, Setting setting, Parameter? builtIn)
    {
        var isBuiltIn = builtIn is not null || BuiltIn.Any(start => name.StartsWith(start, StringComparison.Ordinal));
        var allowed = name == TagPart.ReportingRate ? Allowed.Between(1e-6, 1) : isBuiltIn ? Allowed.Positive : Allowed.Any;
        if (!setting.IsMap)
        {
            var value = setting.Number(allowed);
            return new Parameter(name, value, value, value);
        }

        double? unused = isBuiltIn ? 1 : null;
        var (min, max) = (setting["min"].Number(allowed, builtIn?.Min ?? unused), setting["max"].Number(allowed, builtIn?.Max ?? unused));
        var start = setting["start"].Number(allowed, builtIn is null ? unused : Math.Min(Math.Max(builtIn.Start, min), max));
        setting.Check((min <= start && start <= max) || (isBuiltIn && builtIn is null), () => "start must lie from min to max");
        return new Parameter(name, start, min, max);
    }
}
