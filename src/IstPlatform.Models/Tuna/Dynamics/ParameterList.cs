using IstPlatform.Numerics.Optimisation;
using static System.FormattableString;
using static IstPlatform.Models.Tuna.TunaQuantities;

namespace IstPlatform.Models.Tuna.Dynamics;

/// <summary>The model's parameters in order, fixed ones included.</summary>
/// <remarks>The few that govern all the rest come last, where whitening leaves each a scale of its own for warm-up to tune.</remarks>
internal sealed class ParameterList
{
    private static readonly Prior Unbounded = new(double.NegativeInfinity, double.PositiveInfinity, Mean: 0);

    private readonly OrderedDictionary<string, Prior> priors = [];

    public ParameterList(TunaModel model)
    {
        foreach (var (name, form) in model.Fisheries.Select(fishery => (fishery.Name, fishery.Selectivity)))
        {
            var ages = Enumerable.Range(form.FirstAge, form.Ages).ToList();
            Add(ages.Where(age => age != form.PinnedAge).Select(age => SelectivityOf(name, age)));
            Add(form.Changes.SelectMany(_ => ages, (year, age) => StepOf(name, year, age)));
        }

        var recruitment = model.Recruitment;
        Add(Enumerable.Range(recruitment.FirstYear, recruitment.LastYear - recruitment.FirstYear + 1).Select(RecruitsOf));
        Add(model.Stock.MortalitySd is null ? [] : [YoungMortality, OldMortality]);
        foreach (var index in model.Indices)
        {
            priors.Add(LnQOf(index.Name), index.LnQ);
            priors.Add(SigmaOf(index.Name), index.Sigma);
        }

        priors.Add(Rho, recruitment.Rho);
        priors.Add(SigmaR, recruitment.SigmaR);
        priors.Add(Steepness, recruitment.Steepness);
        priors.Add(LnB0, recruitment.LnB0);
    }

    public int Count => priors.Count;

    public IReadOnlyList<string> Names => priors.Keys;

    /// <summary>The bounds of each, and any normal prior that is not shared with others.</summary>
    public IReadOnlyList<Prior> Priors => priors.Values;

    /// <summary>The place of a parameter, or -1.</summary>
    public int this[string name] => priors.IndexOf(name);

    public static string SelectivityOf(string fishery, int age) => Invariant($"ln_selectivity[{fishery},{age}]");

    public static string StepOf(string fishery, int year, int age) => Invariant($"gamma[{fishery},{year},{age}]");

    public static string RecruitsOf(int year) => Invariant($"ln_recruits[{year}]");

    public static string LnQOf(string index) => $"ln_q[{index}]";

    public static string SigmaOf(string index) => $"sigma[{index}]";

    /// <summary>Those that are not fixed, less some that are held for now.</summary>
    public FreeParameter[] Free(params string[] held) =>
    [
        .. priors.Index().Where(each => !each.Item.Value.IsFixed && !held.Contains(each.Item.Key))
            .Select(each => new FreeParameter(each.Index, each.Item.Value.Min, each.Item.Value.Max)),
    ];

    private void Add(IEnumerable<string> names)
    {
        foreach (var name in names)
        {
            priors.Add(name, Unbounded);
        }
    }
}
