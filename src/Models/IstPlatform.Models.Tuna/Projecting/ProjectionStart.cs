using IstPlatform.Models.Tuna.Dynamics;
using IstPlatform.Models.Tuna.Fitting;

namespace IstPlatform.Models.Tuna.Projecting;

/// <summary>What all the projections of one fit into one future share.</summary>
internal sealed class ProjectionStart
{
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
        (Sigma, Correlation) = future.ProcessError?.YearClasses is { } years
            ? RecruitmentDeviations.Measure(DeviationsOf(years))
            : (history.Sigma, history.Correlation);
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

    private double[] DeviationsOf(YearSpan years) =>
        History.Deviations[(years.First - Model.Recruitment.FirstYear)..(years.Last + 1 - Model.Recruitment.FirstYear)];
}

/// <summary>A fishery of the future.</summary>
/// <param name="Fishery">Its place among the model's.</param>
/// <param name="Removals">For each tonne of reported catch.</param>
internal sealed record Fleet(string Name, int Fishery, int Season, double[] Selectivity, double Share, double Removals);
