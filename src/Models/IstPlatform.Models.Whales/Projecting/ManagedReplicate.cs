using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Procedures;
using IstPlatform.Models.Whales.Procedures.Cla;

namespace IstPlatform.Models.Whales.Projecting;

/// <summary>The managers' side of one replicate in a <see cref="Simulation{T}"/>: their records, limits and catches.</summary>
internal sealed class ManagedReplicate : IDisposable
{
    private readonly Scenario scenario;
    private readonly Population population;
    private readonly Replicate replicate;
    private readonly Records records;
    private readonly LimitRestrictions restrictions;
    private readonly double[] limits;
    private Manager? manager;

    public ManagedReplicate(Scenario scenario, Replicate replicate)
    {
        (this.scenario, this.replicate, population, Detail) = (scenario, replicate, scenario.Population, replicate.Detail);
        var (management, years) = (scenario.Management, population.PastYears + scenario.Future.Years);
        records = new Records(population.FirstYear, management.Records, management.SurveyDelay, years)
        {
            ProcedureDialogue = replicate.Dialogue,
        };
        (restrictions, limits) = (new LimitRestrictions(records, Detail), new double[population.Areas.Length]);
        Hunters = Array.ConvertAll(management.Subsistence?.Hunts ?? [], hunt => new Hunters(hunt, population, Detail));
        Outcome = new Outcome(scenario, Hunters) { Estimates = records.Estimates, Failure = scenario.Failure };
    }

    public int Number => replicate.Number;

    public ICollection<Detail>? Detail { get; }

    public Hunters[] Hunters { get; }

    public Outcome Outcome { get; }

    /// <summary>Sets a managed year's strike limits and catch limits. After a failure it sets no more.</summary>
    public async ValueTask SetLimitsAsync(int t)
    {
        if (Outcome.Failure is not null)
        {
            return;
        }

        manager ??= scenario.Management.Procedure.Begin(records, Detail);
        foreach (var hunt in Hunters)
        {
            await hunt.DecideAsync(records, t, scenario.Management.Subsistence!.BlockFrom(t));
        }

        if (t < scenario.Future.Agreed.Length)
        {
            scenario.Future.Agreed[t].CopyTo(limits, 0);
        }
        else if (replicate.FixedLimits is { } fixedLimits)
        {
            for (var area = 0; area < limits.Length; area++)
            {
                limits[area] = fixedLimits[(t * limits.Length) + area].Value;
            }
        }
        else
        {
            try
            {
                await manager.SetLimitsAsync(population.ManagementYear + t, limits);
                Restrict(t);
            }
            catch (UnsolvedCaseException unsolved)
            {
                Outcome.Failure = unsolved.Message;
            }
        }
    }

    /// <param name="truth">The number that the survey estimates.</param>
    public void Learn(int area, SurveyEstimate estimate, double truth)
    {
        records.Add(area, estimate);
        Detail?.Add(new Detail(estimate.Year, population.Areas[area].Name, "survey estimate", estimate.Estimate,
            FormattableString.Invariant($"reported CV {estimate.Cv:0.000}; the true number was {truth:G6}")));
    }

    /// <summary>The removals over the limit, and what managers are told over the removals.</summary>
    public (double Factor, double Told) ErrorIn(string subject, int t) => scenario.Future.ImplementationError is { } error
        && error.Factor(scenario.Seed, Number, subject, population.ManagementYear + t) is var factor
            ? (factor, error.ReportedShare(factor))
            : (1, 1);

    /// <summary>The commercial catch that is meant in an area, and what managers will be told over it.</summary>
    public (double Wanted, double Told) Commercial(int area, int t)
    {
        var (factor, told) = t < scenario.Future.Agreed.Length ? (1, 1) : ErrorIn(population.Areas[area].Name, t);
        return (factor * limits[area], told);
    }

    /// <summary>Records what came of a <see cref="Commercial"/> catch, together with the area's other removals.</summary>
    public void LandCommercial(int area, int t, double wanted, double told, Landings landed)
    {
        var (year, name, other) = (population.ManagementYear + t, population.Areas[area].Name, scenario.Future.OtherRemovals[area]);
        Report(area, t, landed, wanted > 0 ? ((told * wanted) + other) / (wanted + other) : 1);

        // Other removals come first where there are too few animals for both.
        (Outcome.Limits[area][t], Outcome.Catches[area][t]) = (limits[area], landed.Whole ? wanted : Math.Max(0, landed.Total - other));
        Detail?.Add(new Detail(year, name, "catch limit", limits[area], t < scenario.Future.Agreed.Length ? "agreed beforehand" : null));
        if (!landed.Whole)
        {
            Detail?.Add(new Detail(year, name, "catch", Outcome.Catches[area][t], "too few animals for the whole limit"));
            Outcome.Notify("there were too few animals for the whole limit", name, year);
        }
        else if (wanted != limits[area])
        {
            Detail?.Add(new Detail(year, name, "catch", wanted, FormattableString.Invariant($"reported as {told * wanted:G6}")));
        }
    }

    /// <param name="reported">What managers are told, over what is taken.</param>
    public void LandIncidental(int area, int t, Landings landed, double reported)
    {
        Outcome.Incidental![area][t] += landed.Total;
        Report(area, t, landed, reported);
        Detail?.Add(new Detail(population.ManagementYear + t, population.Areas[area].Name, "incidental catch", landed.Total,
            reported == 1 ? null : FormattableString.Invariant($"reported as {reported * landed.Total:G6}")));
    }

    /// <summary>Adds a managed year's removals to the records.</summary>
    /// <param name="reported">What managers are told, over what is taken.</param>
    public void Report(int area, int t, Landings landed, double reported)
    {
        records.Females[area][population.PastYears + t] += reported * landed.Females;
        records.Males[area][population.PastYears + t] += reported * landed.Males;
    }

    public void Dispose() => manager?.Dispose();

    /// <summary>Takes strike limits off the limits of the areas around them, in proportion, and then applies the ceilings.</summary>
    private void Restrict(int t)
    {
        for (var i = 0; i < Hunters.Length; i++)
        {
            restrictions.Deduct(population.ManagementYear + t, limits, scenario.DeductedFrom[i], Hunters[i].Hunt.Name, Hunters[i].Limit(t));
        }

        restrictions.Cap(population.ManagementYear + t, limits, scenario.Management.Ceilings);
    }
}
