using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Models.Whales.Projecting;

namespace IstPlatform.Models.Whales.Thresholds;

/// <param name="Flaw">Why no verdict can rest on a conditioning, and which inputs to look at; null where it is sound.</param>
public sealed record Soundness(string? Flaw);

/// <summary>
/// Finds whether a trial's fits describe stocks that a variant could harm. They do not if most leave much of the recorded catch untaken,
/// for then they contradict it; or if in most a stock is gone before management begins, for then it does no worse under any variant.
/// </summary>
/// <param name="Replicates">Of a <see cref="WhaleConditioning"/>. Only the fits that are kept and have not failed count.</param>
/// <param name="MostCatchNotTaken">The share of all past catches that a sound fit may leave untaken.</param>
[ComputationKind("whale.conditioning_check", 1)]
public sealed record ConditioningCheck(Selection Replicates, double MostCatchNotTaken) : Step<Soundness>
{
    /// <summary>A stock that counts in no verdict, and so may have died out.</summary>
    public string? Separate { get; init; }

    public override IEnumerable<Dependency> Needs(IOutputs known) => Replicates.Needs(known).Prepend(new Dependency(Replicates));

    public override Soundness Compute(IOutputs upstream)
    {
        var population = ((WhaleConditioning)Replicates.Conditioning).Population;
        var fits = upstream.Get(Replicates).Kept.Select(replicate => upstream.Get(Replicates.Conditioning, replicate))
            .Where(fit => fit.Failure is null).ToList();
        var caught = population.PastCatch;
        var flaws = population.Stocks.Where(stock => stock != Separate)
            .Select(stock => InMostFits(WhaleConditioning.DepletionOf(stock), depletion => depletion < Outcome.Extinct,
                $"stock {stock} has died out before management begins"))
            .Prepend(InMostFits(WhaleConditioning.CatchNotTaken, whales => whales > MostCatchNotTaken * caught,
                FormattableString.Invariant($"over {100 * MostCatchNotTaken:0.####}% of the past catch cannot be taken")))
            .OfType<string>().ToList();
        return new Soundness(flaws.Count == 0 ? null
            : $"{string.Join("; ", flaws)}. Check that 'abundance' and 'catches' are in animals, that 'mixing' puts them where they "
                + "were caught, and any limit on a stock's size in 'conditioning'");

        string? InMostFits(string quantity, Func<double, bool> isFlawed, string flaw)
        {
            var flawed = fits.Count(fit => isFlawed(fit.Derived.First(each => each.Name == quantity).Value));
            return 2 * flawed > fits.Count ? FormattableString.Invariant($"{flaw} in {flawed} of {fits.Count} fits") : null;
        }
    }
}
