using IstPlatform.Modelling;
using IstPlatform.Modelling.Results;
using IstPlatform.Modelling.Sampling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Models.Whales.Mixing;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>Reads <c>conditioning</c>: the free parameters, the likelihood and how many fits are made.</summary>
internal static class ConditioningReader
{
    /// <summary>Dispersal well below this yearly rate has an effect in proportion to it over a century.</summary>
    private const double SmallDispersal = 0.01;

    /// <summary>Parameters whose names begin so have starting values and bounds of their own, and must be positive.</summary>
    private static readonly string[] BuiltIn =
        [Population.SizeParameter(""), Tagging.ReportingRate, Attraction.FemaleParameter, Attraction.MaleParameter];

    public static string[] DeclaredParameters(Setting conditioning) =>
        [.. conditioning["parameters"].SetEntries().Select(entry => entry.Key)];

    public static Selection Read(
        Setting conditioning, Population population, StockStructure structure,
        RealEstimates estimates, NamedHunt[] hunts, PriorsReader priors, Frame frame, StudyContext context)
    {
        var likelihood = new LikelihoodReader(population, structure, estimates, hunts, frame, context);
        var (parts, extra) = (likelihood.Read(conditioning["likelihood"]), likelihood.Read(conditioning["actual_data"]["likelihood"]));
        var used = Defaults(conditioning["stock_size"], population, estimates, hunts, [.. parts, .. extra], priors);
        foreach (var (number, size) in priors.Numbers(population.Stocks))
        {
            (used[number], used[size]) = (used[size] with { Name = number }, used[size].FixedAt(used[size].Start));
        }

        var declared = conditioning["parameters"].SetEntries().ToDictionary(entry => entry.Key,
            entry => ReadParameter(entry.Key, entry.Value, used.GetValueOrDefault(entry.Key), priors));
        frame.Coefficients.Check(declared);
        var errors = parts.Concat(extra).SelectMany(part => part.ErrorParameters).ToHashSet();
        Parameter[] parameters =
            [.. used.Keys.Union(structure.Parameters).Union(frame.Coefficients.Names.Intersect(declared.Keys)).Order(StringComparer.Ordinal)
                .Select(name => declared.GetValueOrDefault(name) ?? used[name])
                .Select(each => each.IsFree && population.Dispersal.Any(pair => pair.Rate.Parameter == each.Name)
                    ? each with { SmallRate = SmallDispersal }
                    : each)
                .Select(each => each is { IsFree: true, Min: 0 } && errors.Contains(each.Name) ? each with { IsSquared = true } : each)];
        conditioning["likelihood"].Check(parts.Length > 0 || !parameters.Any(each => each.IsFree) || context.Faults.Added > 0,
            () => "give at least one part, such as abundance, to fit the free parameters to");
        bool Moves(Dispersal pair) => !parameters.Any(each => each.Name == pair.Rate.Parameter && each.Max == 0);
        var linked = population with { Dispersal = Array.FindAll(population.Dispersal, Moves) };
        CheckUse(conditioning, declared, parameters, () => new ParameterCheck(linked, [.. parts, .. extra], context), context);
        likelihood.Check.Add(estimates, conditioning);
        context.LastChecks.Add(() => likelihood.Check.Warn(parameters));
        context.DefaultBounds.AddRange(parameters.Where(each => each.IsFree && used.ContainsKey(each.Name))
            .Select(each => DefaultBoundOf(each, conditioning))
            .Where(bound => (bound.Min ?? bound.Max) is not null));
        context.StatedBounds.AddRange(parameters.Where(each => each.IsFree).SelectMany(each => StatedBoundsOf(each, conditioning)));

        var (iterations, resample) = (conditioning["max_iterations"].Whole(), conditioning["resample"].Flag());
        string[] held = [.. conditioning["actual_data"]["hold"].Items().Where(_ => structure.IsSound)
            .Select(item => item.OneOf("parameter", [.. parameters.Select(each => each.Name)]))
            .OfType<string>().Union(resample ? parts.SelectMany(part => part.ErrorParameters) : []).Order(StringComparer.Ordinal)];
        var startsFromActual = conditioning["actual_data"].IsSet || (resample && parts.Any(part => part.NeedsActualFit));
        bool? sizesFirst = conditioning["actual_data"]["sizes_first"].Flag() ? true : null;
        var starts = new SeveralStarts(conditioning["starts"].Whole(), conditioning["start_spread"].Number()) is { Count: > 1 } several
            && parameters.Any(each => each.IsFree) ? several : null;
        var model = new WhaleConditioning(context.Seed, population, parameters, parts, iterations)
        {
            Start = startsFromActual
                ? new ActualDataFit(population.At(priors.Median).Population ?? population, parameters,
                    [.. parts, .. extra], iterations)
                { SizesFirst = sizesFirst, Starts = starts }
                : null,
            Held = held.Length > 0 ? held : null,
            FitsActualData = resample ? null : true,
            Starts = starts,
            Fractions = conditioning["stock_fractions"].Flag() ? new StockFractionReader(population, parts, frame).Fractions() : null,
        };
        return new Selection(priors.Sampled(model), conditioning["fits_per_replicate"].Whole() * context.Replicates, context.Replicates);
    }

    /// <summary>A reporting rate cannot pass 1, so that bound is no default.</summary>
    private static DefaultBound DefaultBoundOf(Parameter parameter, Setting conditioning)
    {
        var setting = conditioning["parameters"][parameter.Name];
        bool IsGiven(string bound) => Giving(bound, parameter, conditioning) is not null;
        return new(parameter.Name, IsGiven("min") ? null : parameter.Min,
            IsGiven("max") || parameter.Name == Tagging.ReportingRate ? null : parameter.Max, setting.Path, setting.Line);
    }

    private static IEnumerable<StatedBound> StatedBoundsOf(Parameter parameter, Setting conditioning) =>
        from end in new[] { (Bound: "min", Limit: parameter.Min), (Bound: "max", Limit: parameter.Max) }
        let setting = Giving(end.Bound, parameter, conditioning)
        where setting is not null
        select StatedBound.Of(parameter.Name, end.Limit, setting);

    /// <summary>The setting that gives a free parameter's <c>min</c> or <c>max</c>; null where it has the default.</summary>
    private static Setting? Giving(string bound, Parameter parameter, Setting conditioning) =>
        conditioning["parameters"][parameter.Name][bound].IfSet
        ?? (parameter.Name.StartsWith(Population.SizeParameter(""), StringComparison.Ordinal)
            ? conditioning["stock_size"][bound].IfSet
            : null);

    /// <summary>Data must bear on each parameter that this trial fits, and some trial must have a use for each that it declares.</summary>
    private static void CheckUse(
        Setting conditioning, Dictionary<string, Parameter> declared, Parameter[] fitted, Func<ParameterCheck> check, StudyContext context)
    {
        context.UsedParameters.UnionWith(fitted.Select(each => each.Name));
        context.LastChecks.Add(() =>
        {
            check().Refuse(fitted, name => declared.ContainsKey(name) ? conditioning["parameters"][name] : conditioning["likelihood"]);
            foreach (var name in declared.Values.Where(each => (each.IsFree || each.Prior is not null) && !context.SkipsTrials)
                .Select(each => each.Name))
            {
                conditioning["parameters"][name].Check(context.UsedParameters.Contains(name),
                    () => "no mixing entry, stock, hunt, setting or likelihood part uses this free parameter; correct "
                        + "its name, or delete it");
            }
        });
    }

    /// <summary>
    /// The parameters that need not be declared. A stock's search starts from an even share of all that was seen and caught.
    /// </summary>
    private static Dictionary<string, Parameter> Defaults(
        Setting stockSize, Population population, RealEstimates estimates, NamedHunt[] hunts, LikelihoodPart[] parts,
        PriorsReader priors)
    {
        var seen = estimates.Full.GroupBy(each => each.Area).Sum(area => area.Average(each => each.Estimate));
        var guess = Math.Max(1, (seen + population.PastCatch) / population.Stocks.Length);

        // A stock that starts too small dies out, and the objective then has no slope to follow. So the start allows for the worst draws.
        guess *= population.Uncertain?.Catches is { } multiplier ? Math.Max(1, priors.Point(multiplier.Factor, 0.999)) : 1;
        guess /= population.Uncertain?.StartingDepletion is { } start ? priors.Point(start, 0.001) : population.StartingDepletion ?? 1;
        var perBirth = StableAgeStructure.PerBirth(population.Life, 0);
        guess *= population.SizeCounts == StockSize.OnePlus ? 1
            : Math.Max(1e-3, population.Life.Size(perBirth, Component.Mature) / (2 * perBirth.Skip(1).Sum()));
        var most = stockSize["max"].Number(otherwise: 1e4 * Math.Max(guess, stockSize["min"].Number(otherwise: 0)));
        var least = stockSize["min"].Number(otherwise: Math.Min(guess, most) / 1e3);
        stockSize["max"].Check(most > least, () => "it must be above min");
        List<Parameter> all =
        [
            .. population.Stocks.Select(stock =>
                new Parameter(Population.SizeParameter(stock), Math.Max(least, Math.Min(guess, most)), least, most)),
            .. hunts.Select(hunt => hunt.MaleFactor).OfType<string>().Select(name => new Parameter(name, 1, 0.001, 1000)),
        ];
        if (parts.Any(part => part is TagPart { Tagging.UnderReportedIn: [_, ..] } or ReleaseTagPart { Tagging.UnderReportedIn: [_, ..] }))
        {
            all.Add(new Parameter(Tagging.ReportingRate, 0.5, 0.001, 1));
        }

        if (population.Mixing.Attraction is not null)
        {
            all.AddRange(new Parameter(Attraction.FemaleParameter, 1, 0.1, 10), new Parameter(Attraction.MaleParameter, 1, 0.1, 10));
        }

        return all.ToDictionary(each => each.Name);
    }

    /// <summary>A number fixes it; otherwise it has <c>start</c>, <c>min</c> and <c>max</c>, or a prior.</summary>
    /// <param name="builtIn">Its defaults, where it has any.</param>
    private static Parameter ReadParameter(string name, Setting setting, Parameter? builtIn, PriorsReader priors)
    {
        var isBuiltIn = builtIn is not null || BuiltIn.Any(start => name.StartsWith(start, StringComparison.Ordinal));
        var allowed = name == Tagging.ReportingRate ? Allowed.Between(1e-6, 1) : isBuiltIn ? Allowed.Positive : Allowed.Any;
        if (!setting.IsMap)
        {
            var value = setting.Number(allowed);
            return new Parameter(name, value, value, value);
        }

        if (setting["prior"].IsSet)
        {
            return priors.ParameterOf(name, allowed);
        }

        if (PriorReader.ShapeKeys.FirstOrDefault(key => setting[key.Key].IsSet) is { } stray)
        {
            setting.Check(false, () => $"{stray.Key} belongs to a prior, so name its shape, as in 'prior: normal'");
            setting.IgnoreKeys();
            return priors.StandIn(name);
        }

        double? unused = isBuiltIn ? 1 : null;
        var (min, max) = (setting["min"].Number(allowed, builtIn?.Min ?? unused), setting["max"].Number(allowed, builtIn?.Max ?? unused));
        var start = setting["start"].Number(allowed, builtIn is null ? unused : Math.Min(Math.Max(builtIn.Start, min), max));
        setting.Check((min <= start && start <= max) || (isBuiltIn && builtIn is null), () => "start must lie from min to max");
        return new Parameter(name, start, min, max);
    }
}
