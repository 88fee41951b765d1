using IstPlatform.Models.Tuna.Fitting;

namespace IstPlatform.Models.Tuna.Projecting;

/// <summary>What all the projections of one fit into one future share.</summary>
internal sealed class ProjectionStart
{
    /// <summary>Keeps the autoregression stationary where few year classes give ρ.</summary>
    private const double LargestCorrelation = 0.99;

    public ProjectionStart(History history, Future future)
    {
        (History, Future, FirstYear) = (history, future, history.Model.Stock.LastYear + 1);
        Tonnes = [Model.Stock.SizeIn(FirstYear, 1).Tonnes, Model.Stock.SizeIn(FirstYear, 2).Tonnes];
        var sizes = Array.ConvertAll(future.Fisheries, fishery => fishery.Share ?? PastCatch(fishery.Name, future.Split!));
        var total = sizes.Sum();
        Fleets = [.. future.Fisheries.Select((fishery, i) =>
        {
            var f = Model.IndexOf(fishery.Name);
            return new Fleet(
                fishery.Name, f, Model.Fisheries[f].Season, history.Selectivities[f], sizes[i] / total, 1 + fishery.Unreported);
        })];
        (Sigma, Correlation) = future.ProcessError?.YearClasses is { } years ? Measured(years) : (history.Sigma, history.Correlation);
        Msy = Equilibrium.AtMsy(this);
    }

    public History History { get; }

    public FitInputs Model => History.Model;

    public Future Future { get; }

    public int FirstYear { get; }

    /// <summary>The weight of a fish, by season from 0, then age.</summary>
    public double[][] Tonnes { get; }

    public Fleet[] Fleets { get; }

    /// <summary>σR and ρ of future recruitment.</summary>
    public double Sigma { get; }

    public double Correlation { get; }

    public Equilibrium Msy { get; }

    public double LastCatch => History.Catches.Sum(byYear => byYear[^1]);

    private double PastCatch(string fishery, YearSpan years) =>
        History.Catches[Model.IndexOf(fishery)][(years.First - Model.Stock.FirstYear)..(years.Last + 1 - Model.Stock.FirstYear)].Sum();

    /// <summary>σ² = Σ τ² / n and ρ = Σ τ_y τ_(y-1) / Σ τ², about the mean of zero that the projection has.</summary>
    private (double, double) Measured(YearSpan years)
    {
        var tau = History.Deviations[(years.First - Model.Recruitment.FirstYear)..(years.Last + 1 - Model.Recruitment.FirstYear)];
        var (squares, products) = (tau.Sum(each => each * each), tau.Zip(tau.Skip(1), (a, b) => a * b).Sum());
        return (Math.Sqrt(squares / tau.Length), squares > 0 ? Math.Clamp(products / squares, -LargestCorrelation, LargestCorrelation) : 0);
    }
}

/// <summary>A fishery of the future.</summary>
/// <param name="Fishery">Its place among the model's.</param>
/// <param name="Removals">For each tonne of reported catch.</param>
internal sealed record Fleet(string Name, int Fishery, int Season, double[] Selectivity, double Share, double Removals);
