using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Fitting;

public enum Sex
{
    Female,
    Male,
}

/// <summary>Some animals to count: Σ V S N over stocks, sexes and ages.</summary>
/// <param name="Stocks">Their indexes; null for all.</param>
/// <param name="Place">The share of each sub-area that counts.</param>
/// <param name="Months">Their mean is taken; null for the whole season.</param>
/// <param name="Sex">Null for both.</param>
/// <param name="RecruitedOnly">Whether to leave out the animals that cannot be caught yet.</param>
/// <param name="MaleFactor">The name of a parameter ω by which the males are multiplied, or null.</param>
public sealed record Tally(
    int[]? Stocks, double[] Place, int[]? Months, Selectivity Selectivity, Sex? Sex, bool RecruitedOnly, string? MaleFactor)
{
    /// <summary>Gives a function that counts them as the history then stands.</summary>
    internal Func<T> In<T>(History<T> history)
        where T : struct, IReal<T>
    {
        var exposure = history.Layout.Exposure(Place, Selectivity, Months);
        var stocks = Stocks is null ? exposure.Stocks : Array.FindAll(exposure.Stocks, Stocks.Contains);
        var (spread, factor) = (history.Stocks.Spread, MaleFactor is null ? default : history.Parameter(MaleFactor));
        T Count(int sex) => spread.Count(exposure, stocks, sex, RecruitedOnly);
        T Males() => MaleFactor is null ? Count(Layout.Male) : factor * Count(Layout.Male);
        return () => Sex switch
        {
            Fitting.Sex.Female => Count(Layout.Female),
            Fitting.Sex.Male => Males(),
            _ => Count(Layout.Female) + Males(),
        };
    }
}

/// <summary>
/// One tally over another in past years: a stock's share of an area, or a sex ratio.
/// <code>  with no weights: Σ of / Σ among        with weights: Σ w (of / among) / Σ w</code>
/// </summary>
/// <param name="Years">In order. With none it is that of the pristine stocks, in a year of mean mixing.</param>
public sealed record Share(Tally Of, Tally Among, int[] Years, double[]? Weights)
{
    internal IEnumerable<Selectivity> Selectivities => [Of.Selectivity, Among.Selectivity];

    internal int FirstYear => Years.Length == 0 ? int.MaxValue : Years[0];
}

/// <summary>Works out a <see cref="Share"/> along a history, whose stocks must still be pristine.</summary>
internal sealed class ShareAccumulator<T>
    where T : struct, IReal<T>
{
    /// <summary>Keeps a share finite while a search passes through an empty area.</summary>
    private const double Fewest = 1e-9;

    private readonly Share share;
    private readonly History<T> history;
    private readonly Func<T> of;
    private readonly Func<T> among;
    private T above;
    private T below;
    private int next;

    public ShareAccumulator(Share share, History<T> history)
    {
        (this.share, this.history, of, among) = (share, history, share.Of.In(history), share.Among.In(history));
        if (share.Years.Length == 0)
        {
            (above, below) = (of(), among());
        }
    }

    /// <summary>Complete once its last year has passed.</summary>
    public T Value => above / below.AtLeast(Fewest);

    /// <summary>Whether it has had no animals to be a share of. That is not known of a share with weights.</summary>
    public bool IsEmpty(int lane) => below.InLane(lane) < Fewest;

    public void EachYear()
    {
        if (next < share.Years.Length && share.Years[next] == history.Year)
        {
            above += share.Weights is null ? of() : share.Weights[next] * (of() / among().AtLeast(Fewest));
            below += share.Weights is null ? among() : share.Weights[next];
            next++;
        }
    }
}
