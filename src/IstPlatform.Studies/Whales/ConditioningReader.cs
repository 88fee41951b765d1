using IstPlatform.Models.Results;
using IstPlatform.Models.Whales;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Studies.Reading;
using IstPlatform.Studies.Yaml;

namespace IstPlatform.Studies.Whales;

/// <summary>Reads <c>conditioning</c>: the free parameters, the likelihood and how many fits are made.</summary>
internal static class ConditioningReader
{
    public static string[] DeclaredParameters(Setting conditioning) =>
        [.. conditioning["parameters"].Entries().Where(entry => entry.Value.IsSet).Select(entry => entry.Key)];

    public static Selection Read(
        Setting conditioning, Population population, StockStructure structure, AbundanceEstimate[] estimates, Frame frame, StudyContext context)
    {
        var parts = new LikelihoodReader(population, structure, estimates, frame, context).Read(conditioning["likelihood"]);

        // A stock's search starts from an even share of all that was seen and all that was caught.
        var seen = estimates.GroupBy(each => each.Area).Sum(area => area.Average(each => each.Estimate));
        var guess = Math.Max(1, (seen + population.Hunts.Sum(hunt => hunt.Females.Sum() + hunt.Males.Sum())) / population.Stocks.Length);
        var used = population.Stocks.ToDictionary(Population.SizeParameter, stock => (Parameter?)new Parameter(Population.SizeParameter(stock), guess, guess / 1e3, guess * 1e4));
        if (parts.Any(part => part is TagPart))
        {
            used[TagPart.ReportingRate] = new Parameter(TagPart.ReportingRate, 0.5, 0.001, 1);
        }

        var declared = conditioning["parameters"].Entries().Where(entry => entry.Value.IsSet).ToDictionary(entry => entry.Key,
            entry => ReadParameter(entry.Key, entry.Value, used.GetValueOrDefault(entry.Key)));
        Parameter[] parameters = [.. used.Keys.Union(structure.Parameters).Order(StringComparer.Ordinal).Select(name => declared.GetValueOrDefault(name) ?? used[name]!)];
        conditioning["likelihood"].Check(parts.Length > 0 || !parameters.Any(each => each.IsFree) || context.Faults.Added > 0,
            () => "give at least one part, such as abundance, to fit the free parameters to");
        var model = new WhaleConditioning(context.Seed, population, parameters, parts, conditioning["max_iterations"].Whole(1, 10_000, 300));
        return new Selection(model, conditioning["fits_per_replicate"].Whole(1, 10, 1) * context.Replicates, context.Replicates);
    }

    /// <summary>A number fixes it; otherwise it has <c>start</c>, <c>min</c> and <c>max</c>.</summary>
    /// <param name="builtIn">The defaults of a stock's size or of the reporting rate, which must be positive.</param>
    private static Parameter ReadParameter(string name, Setting setting, Parameter? builtIn)
    {
        var isBuiltIn = name == TagPart.ReportingRate || name.StartsWith(Population.SizeParameter(""), StringComparison.Ordinal);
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
