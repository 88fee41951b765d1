using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;
using IstPlatform.Testing;
using IstPlatform.Validation;

// Fills in page.md, and writes it as docs/validation.md. Readings share whatever they leave unchanged.
var work = new Recomputation(Environment.ProcessorCount);
var ours = await CompareAsync(Reading.Ours);
var parts = new Dictionary<string, string>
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
var page = await File.ReadAllTextAsync(Path.Combine(Repository.Root, "tests", "IstPlatform.Validation", "page.md"));
await File.WriteAllTextAsync(
    Path.Combine(Repository.Root, "docs", "validation.md"),
    parts.Aggregate(page, (text, part) => text.Replace("{{" + part.Key + "}}", part.Value, StringComparison.Ordinal)));
Console.WriteLine(parts["agreement"]);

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
