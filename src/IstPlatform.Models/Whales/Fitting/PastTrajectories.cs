using IstPlatform.Models.Results;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>Records what the plots of a conditioning show: mature females by stock, and abundance by area.</summary>
internal sealed class PastTrajectories
{
    private readonly History<Real> history;
    private readonly Exposure<Real>[] surveys;

    public PastTrajectories(History<Real> history)
    {
        var population = history.Layout.Population;
        this.history = history;
        surveys = [.. population.Areas.Select(history.Survey)];
        Trajectory Empty(string name, string scope) => new(name, scope, population.FirstYear, new float[population.PastYears]);
        Trajectories =
        [
            .. population.Stocks.Select(stock => Empty(WhaleQuantities.MatureFemales, stock)),
            .. population.Areas.Select(area => Empty(WhaleQuantities.Abundance, area.Name)),
        ];
    }

    public Trajectory[] Trajectories { get; }

    public void Record()
    {
        var (t, stocks) = (history.Year - history.Layout.Population.FirstYear, history.Layout.Stocks);
        for (var stock = 0; stock < stocks; stock++)
        {
            Trajectories[stock].Values[t] = (float)history.Stocks.MatureFemales(stock).Value;
        }

        for (var area = 0; area < surveys.Length; area++)
        {
            Trajectories[stocks + area].Values[t] = (float)history.Stocks.Present(surveys[area].Mixed(history.Mixing)).Value;
        }
    }
}
