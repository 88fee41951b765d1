using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Numerics;
using static System.FormattableString;

namespace IstPlatform.Models.Tuna.Reading;

/// <summary>Warns of the data that a tuna model could not have produced, and of the settings that its years or bins do not cover.</summary>
internal sealed class TunaDataCheck(Setting settings, FitInputs model, string? trial)
{
    /// <summary>A few fish in a sample may be aged or measured wrongly, and the likelihood allows for that.</summary>
    private const double TolerableShare = 0.01;

    /// <summary>
    /// Also notes the bounds that the study states, and the upper bound of each index's σ where it is the default. A fit that ends there
    /// ignores the index.
    /// </summary>
    public static void Add(Setting settings, FitInputs model, StudyContext context)
    {
        foreach (var index in model.Indices)
        {
            var sigma = settings["indices"][index.Name]["sigma"];
            if (!sigma.IsSet || (sigma.IsMap && !sigma["max"].IsSet))
            {
                context.DefaultBounds.Add(new(TunaQuantities.SigmaOf(index.Name), null, index.Sigma.Max, sigma.Path, sigma.Line));
            }

            NoteBounds(TunaQuantities.SigmaOf(index.Name), sigma, context);
            NoteBounds(TunaQuantities.LnQOf(index.Name), settings["indices"][index.Name]["ln_q"], context);
        }

        var recruitment = settings["recruitment"];
        NoteBounds(TunaQuantities.LnB0, recruitment["b0"], context, PortableMath.Log);
        NoteBounds(TunaQuantities.Steepness, recruitment["steepness"], context);
        NoteBounds(TunaQuantities.SigmaR, recruitment["sigma_r"], context);
        NoteBounds(TunaQuantities.Rho, recruitment["rho"], context);
        context.LastChecks.Add(new TunaDataCheck(settings, model, context.Trial).Warn);
    }

    /// <param name="scale">Gives the parameter's value from the setting's, where they differ.</param>
    private static void NoteBounds(string parameter, Setting prior, StudyContext context, Func<double, double>? scale = null)
    {
        Setting[] bounds = prior.IsMap ? [prior["min"], prior["max"]] : [];
        context.StatedBounds.AddRange(bounds.Where(bound => bound.IsSet)
            .Select(bound => StatedBound.Of(parameter, scale?.Invoke(bound.Number()) ?? bound.Number(), bound)));
    }

    private void Warn()
    {
        foreach (var fishery in model.Fisheries)
        {
            var setting = settings["fisheries"][fishery.Name];
            WarnOfAges(setting["selectivity"]["ages"], fishery);
            WarnOfLengths(setting["selectivity"]["ages"], fishery);
            WarnOfBlocks(setting["selectivity"], fishery);
        }

        WarnOfBins();
        if (model.Tags is { } tags)
        {
            WarnOfTags(tags);
        }
    }

    private void WarnOfAges(Setting ages, Fishery fishery)
    {
        var first = fishery.Selectivity.FirstAge;
        WarnOfShare(ages, fishery.Ages, sample => sample.Shares[..first].Sum(),
            Invariant($"aged fish of {fishery.Name} are younger than {first}, the first age that it can catch"));
        if (fishery.Selectivity is { EndsAtZero: true, LastAge: var last })
        {
            WarnOfShare(ages, fishery.Ages, sample => sample.Shares[(last + 1)..].Sum(),
                Invariant($"aged fish of {fishery.Name} are older than {last}, the last age that it can catch"));
        }
    }

    private void WarnOfLengths(Setting ages, Fishery fishery)
    {
        var reach = new Dictionary<SizeAtAge, bool[]>();
        bool[] Reached(SizeAtAge size)
        {
            var form = fishery.Selectivity;
            double[][] byAge = [.. size.Length.Zip(size.LengthSd, model.Stock.Bins!.Shares).Skip(form.FirstAge)
                .Take(form.EndsAtZero is true ? form.Ages : model.Stock.Ages).Select(ofAge => LengthBins.Pooled(ofAge, fishery.LeastBin))];
            return [.. Enumerable.Range(0, model.Stock.Bins.Count).Select(bin => byAge.Any(shares => shares[bin] > 0))];
        }

        double Unreached(Sample sample)
        {
            var size = model.Stock.SizeIn(sample.Year, fishery.Season);
            var reached = reach.GetValueOrDefault(size) ?? (reach[size] = Reached(size));
            return sample.Shares.Where((_, bin) => !reached[bin]).Sum();
        }

        WarnOfShare(ages, fishery.Lengths, Unreached, $"measured fish of {fishery.Name} have a length that no age in its catch can have");
    }

    private void WarnOfShare(Setting setting, Sample[] samples, Func<Sample, double> impossible, string what)
    {
        var found = samples.Select(sample => (sample.Year, Share: impossible(sample))).Where(each => each.Share > TolerableShare).ToList();
        if (found.Count > 0)
        {
            var (year, share) = found.MaxBy(each => each.Share);
            setting.Warn(WarningKinds.ImpossibleData,
                Invariant($"in {found.Count} of {samples.Length} samples, {what} ({100 * share:0}% in {year})"), trial);
        }
    }

    private void WarnOfBlocks(Setting selectivity, Fishery fishery)
    {
        foreach (var item in selectivity["changes"].Items())
        {
            var year = item.Whole();
            if (!fishery.Selectivity.Changes.Contains(year))
            {
                item.Warn(WarningKinds.OutOfRange,
                    Invariant($"{fishery.Name} has no catch or data on one side of {year}, so that change is left out"), trial);
            }
        }

        if (selectivity["block_years"].IfSet?.Whole() >= model.Stock.Years)
        {
            selectivity["block_years"].Warn(WarningKinds.OutOfRange,
                Invariant($"the run has only {model.Stock.Years} years, so selectivity never changes"), trial);
        }
    }

    /// <summary>The end bins are open, so bins that miss the fish altogether, as in another unit, would pass unnoticed.</summary>
    private void WarnOfBins()
    {
        if (model.Stock.Bins is not { } bins)
        {
            return;
        }

        var (low, high) = (bins.First - (bins.Width / 2), bins.Centres[^1] + (bins.Width / 2));
        var youngest = model.Fisheries.Where(each => each.Lengths.Length > 0)
            .Select(each => each.Selectivity.FirstAge).DefaultIfEmpty().Min();
        var means = model.Stock.Growth.SelectMany(period => period.Seasons).SelectMany(size => size.Length[youngest..]).ToList();
        if (means.Exists(mean => mean < low || mean > high))
        {
            settings["biology"]["length_bins"].Warn(WarningKinds.OutOfRange,
                Invariant($"the bins cover {low} to {high} cm, but the mean lengths of the ages that are sampled run from ")
                + Invariant($"{means.Min():0.#} to {means.Max():0.#} cm; lengths beyond the bins count in the first or last"), trial);
        }
    }

    /// <summary>Follows the most tags that can be at liberty: those released, less those returned, with no deaths.</summary>
    private void WarnOfTags(TagData tags)
    {
        var (excess, uncaught) = (new List<(int Year, int Age)>(), new List<(int Year, int Age)>());
        var atLiberty = new double[tags.Years[0].Released.Length];
        foreach (var (year, data) in tags.Years.Select((data, i) => (tags.FirstYear + i, data)))
        {
            var older = new double[model.Stock.Ages];
            for (var age = 0; age < atLiberty.Length; age++)
            {
                var returned = data.Returned?[age] ?? 0;
                var isCaught = model.Fisheries
                    .Any(each => each.Catches[year - model.Stock.FirstYear] > 0 && each.Selectivity.FirstAge <= age
                        && (each.Selectivity.EndsAtZero is null || age <= each.Selectivity.LastAge));
                (returned > atLiberty[age] + 1e-6 ? excess : returned > 0 && !isCaught ? uncaught : null)?.Add((year, age));
                older[Math.Min(age + 1, older.Length - 1)] +=
                    Math.Max(0, atLiberty[age] - returned) + data.Released[age] - data.ReturnedAtOnce[age];
            }

            atLiberty = older[..atLiberty.Length];
        }

        WarnOfCells(excess, "more tags were recaptured than earlier releases can have left at liberty");
        WarnOfCells(uncaught, "tags were recaptured although no fishery caught fish of that age in that year");
        foreach (var item in settings["tags"]["skip_years"].Items())
        {
            var (year, last) = (item.Whole(), tags.FirstYear + tags.Years.Length - 1);
            if (year < tags.FirstYear || year > last)
            {
                item.Warn(WarningKinds.OutOfRange,
                    Invariant($"the tags run from {tags.FirstYear} to {last}, so {year} skips nothing"), trial);
            }
        }
    }

    private void WarnOfCells(List<(int Year, int Age)> cells, string what)
    {
        if (cells is [var (year, age), ..])
        {
            settings["tags"]["table"].Warn(WarningKinds.ImpossibleData,
                Invariant($"at age {age} in {year}, {what}") + (cells.Count > 1 ? $" (and in {cells.Count - 1} more rows)" : ""), trial);
        }
    }
}
