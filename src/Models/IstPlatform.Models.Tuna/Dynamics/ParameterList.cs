using IstPlatform.Numerics.Optimisation;
using static System.FormattableString;
using static IstPlatform.Models.Tuna.TunaQuantities;

namespace IstPlatform.Models.Tuna.Dynamics;

/// <summary>The model's parameters in order, fixed ones included.</summary>
/// <remarks>The few that govern all the rest come last, where whitening leaves each a scale of its own for warm-up to tune.</remarks>
internal sealed class ParameterList
{
    private readonly OrderedDictionary<string, Prior> priors = [];
    private readonly Dictionary<string, double> lnUnits = [];

    public ParameterList(FitInputs model)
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
            lnUnits.Add(LnQOf(index.Name), index.LnUnit);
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

    /// <summary>Those that are not fixed, less some that are held for now.</summary>
    public FreeParameter[] Free(params string[] held) =>
    [
        .. priors.Index().Where(each => !each.Item.Value.IsFixed && !held.Contains(each.Item.Key))
            .Select(each => new FreeParameter(each.Index, each.Item.Value.Min, each.Item.Value.Max)),
    ];

    /// <summary>Values as a fit gives them, with each ln q in the unit of its index's table.</summary>
    public double[] Reported(double[] values) => [.. Names.Zip(values, (name, value) => value + lnUnits.GetValueOrDefault(name))];

    /// <summary>The inverse of <see cref="Reported"/>.</summary>
    public double[] FromReported(double[] values) => [.. Names.Zip(values, (name, value) => value - lnUnits.GetValueOrDefault(name))];

    private void Add(IEnumerable<string> names)
    {
        foreach (var name in names)
        {
            priors.Add(name, Prior.Flat);
        }
    }
}
