using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Validation;

/// <summary>The single-stock and Bryde's whale studies beside the published results.</summary>
internal static class BrydesPage
{
    /// <summary>The parts of its page, by name. Readings share whatever they leave unchanged.</summary>
    public static async Task<Dictionary<string, string>> PartsAsync()
    {
        var work = new Recomputation(Environment.ProcessorCount);
        var ours = await CompareAsync(Reading.Ours);
        return new Dictionary<string, string>
        {
            ["tunings"] = await SingleStock.TuningsAsync(work),
            ["agreement"] = Tables.Agreement(ours),
            ["by trial"] = Tables.ByTrial(ours),
            ["V2 unacceptable"] = Tables.Graded(ours, Grade.Unacceptable, "V2"),
            ["others unacceptable"] = Tables.Graded(ours, Grade.Unacceptable, "V1", "V3", "V4"),
            ["Br11"] = Grades("Br11"),
            ["Br25"] = Grades("Br25"),
            ["verdicts agreeing"] = Tables.VerdictsAgreeing(ours),
            ["verdicts"] = Tables.Verdicts(ours),
            ["readings"] = await TableOfAsync(Readings.Others),
            ["probes"] = await TableOfAsync(Readings.Probes),
            ["every figure"] = Tables.EveryFigure(ours),
        };

        string Grades(string trial) =>
            string.Join(", ", ours.Verdicts.Where(each => each.Key.Trial == trial)
                .Select(each => $"{each.Key.Variant} {$"{each.Value.Grade}"[0]}"));

        async Task<string> TableOfAsync(Reading[] readings)
        {
            var all = new List<(Reading, Comparison)> { (Reading.Ours, ours) };
            foreach (var reading in readings)
            {
                all.Add((reading, await CompareAsync(reading)));
            }

            return Tables.Readings(all);
        }

        Task<Comparison> CompareAsync(Reading reading)
        {
            Console.Error.WriteLine(reading.Description);

            // The report prints neither a figure nor a tested verdict of these.
            return Comparison.OfAsync(reading.Apply(), trial => trial is not ("Br06" or "Br10" or "Br12" or "Br16" or "Br28"), work);
        }
    }
}
