using IstPlatform.Modelling.Results;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Documents;

namespace IstPlatform.Reports.Sections;

/// <summary>What went wrong in some trials: unsound conditionings, failed fits and projections, and notices.</summary>
public static class Warnings
{
    private const int MostNotices = 4;
    private const string FitFailed = "Fit failed";
    private const string NoNumbers = "No numbers";
    private const string Notice = "Notice";

    /// <summary>Counts what went wrong in these trials.</summary>
    /// <param name="details">The address of the table of details; null for no link.</param>
    public static IEnumerable<Alert> Of(ReportData data, IReadOnlyList<V1.Trial> trials, string? details)
    {
        var more = details is null ? null : new Link("Details", details);
        var incidents = Incidents(data, trials);
        if (data.Layout is null)
        {
            yield return new Alert("Fewer plots.", "This release cannot read this revision's files, so the model's own plots are missing.");
        }

        var names = trials.Select(trial => trial.Name).ToHashSet();
        var flaws = Wording.Unsound(data.Verdicts.Verdicts.Where(verdict => names.Contains(verdict.Trial))).ToList();
        foreach (var flaw in flaws.Take(MostNotices))
        {
            yield return new Alert("Unsound conditioning.", flaw);
        }

        if (flaws.Count > MostNotices)
        {
            yield return new Alert("More trials are unsound.", "Their verdicts are marked ?, and each leads to the cause.");
        }

        if (trials.Where(trial => trial.FailedFits.Count > 0).ToList() is [_, ..] failed)
        {
            var count = Share(failed.Sum(trial => trial.FailedFits.Count), trials.Sum(trial => trial.Fits), "fit");
            yield return new Alert($"{count} failed{Where(failed.Select(trial => $"{trial.Name} ({trial.FailedFits.Count})"))}.", "", more);
        }

        if (trials.Where(trial => Dropped(trial) > 0).ToList() is [_, ..] thinned)
        {
            var count = Share(thinned.Sum(Dropped), thinned.Sum(trial => trial.Fits), "fit");
            yield return new Alert($"{count} left out{Where(thinned.Select(trial => trial.Name))}.", "Only the best are kept.");
        }

        if (incidents.FindAll(each => each.Kind == NoNumbers) is [_, ..] broken)
        {
            yield return new Alert("No numbers:", $"{Projections(broken)}. The statistics leave them out.", more);
        }

        var notices = incidents.Where(each => each.Kind == Notice).GroupBy(each => each.Cause).ToList();
        foreach (var same in notices.Take(MostNotices))
        {
            yield return new Alert($"{Wording.Capital(same.Key).TrimEnd('.')}:", $"{Projections([.. same])}.", more);
        }

        if (notices.Count > MostNotices)
        {
            yield return new Alert($"{Wording.Count(notices.Count - MostNotices, "more kind")} of notice.", "", more);
        }

        string Where(IEnumerable<string> some) => trials.Count > 1 ? $", in {Wording.Some(some.Distinct())}" : "";

        string Projections(List<Incident> some) => Share(
            some.DistinctBy(each => (each.Trial, each.Variant, each.Replicate)).Count(),
            trials.Where(trial => trial.Members.Count == 0).SelectMany(data.RunsOf).Sum(run => run.Replicates), "projection")
            + Where(some.Select(each => each.Trial));
    }

    /// <summary>For a file that is read apart from the report: what went wrong in these trials, or nothing.</summary>
    internal static string Footnote(ReportData data, IReadOnlyList<V1.Trial> trials)
    {
        var failed = trials.Sum(trial => trial.FailedFits.Count);
        var runs = trials.SelectMany(data.RunsOf).ToList();
        var lost = runs.Sum(run => run.Failures.Count);
        var notices = Notices(runs).ToList();
        var more = notices.Count > MostNotices ? $"; and {notices.Count - MostNotices} more" : "";
        return (failed > 0 ? $" {Wording.Count(failed, "fit")} failed." : "")
            + (lost > 0 ? $" {Wording.Count(lost, "projection")} gave no numbers." : "")
            + (notices.Count > 0 ? $" Notices, in one replicate or more: {string.Join("; ", notices.Take(MostNotices))}{more}." : "");
    }

    internal static IEnumerable<string> Notices(IEnumerable<V1.RunResults> runs) =>
        runs.SelectMany(run => run.Notices).Select(notice => notice.What).Distinct();

    internal static int Dropped(V1.Trial trial) => Math.Max(0, trial.Fits - trial.Kept);

    /// <summary>A row for each cause and trial, with a count for the fits and for each variant.</summary>
    internal static IEnumerable<Block> Details(ReportData data, IReadOnlyList<V1.Trial> trials)
    {
        var incidents = Incidents(data, trials);
        var stages = data.Variants.Prepend(null).Intersect(incidents.Select(each => each.Variant)).ToList();
        Cell[][] columns =
        [
            ["What happened"], ["Trial"],
            .. stages.Select(variant => new[] { "How many", variant is null ? "Fits" : Cell.OfVariant(variant) }), ["Replicates"],
        ];
        var rows = incidents.OrderBy(each => each.Kind == Notice).GroupBy(Title).SelectMany(
            same => same.GroupBy(each => each.Trial),
            (same, trial) => (Cell[])
            [
                same.Key, Cell.OfTrial(trial.Key), .. stages.Select(variant => Cell.Of(trial.Count(each => each.Variant == variant), 0)),
                Wording.Some(trial.Select(each => each.Replicate).Distinct().Order()),
            ]);
        return new Table("Failures", "", columns, [.. rows])
        {
            Keys = 2,
            Note = $"Replicates marked '{FitFailed}' or '{NoNumbers}' are in no statistic. The others count.",
        }.UnlessEmpty();

        static string Title(Incident each) => (each.Kind == Notice ? Wording.Capital(each.Cause) : $"{each.Kind}: {each.Cause}")
            + (each.Scope is "" or Measure.Total ? "" : $" ({each.Scope})");
    }

    private static string Share(int part, int whole, string noun) => $"{Wording.Number(part, 0)} of {Wording.Count(whole, noun)}";

    private static List<Incident> Incidents(ReportData data, IReadOnlyList<V1.Trial> trials)
    {
        var runs = trials.SelectMany(data.RunsOf).ToList();
        return
        [
            .. trials.SelectMany(trial => trial.FailedFits, (trial, fit) =>
                new Incident(FitFailed, fit.Cause, trial.Name, null, fit.Replicate)),
            .. runs.SelectMany(run => run.Failures, (run, each) =>
                new Incident(NoNumbers, each.Cause, run.Trial, run.Variant, each.Replicate)),
            .. runs.SelectMany(run => run.Notices.SelectMany(
                notice => notice.Replicates, (notice, number) =>
                    new Incident(Notice, notice.What, run.Trial, run.Variant, number, notice.Scope))),
        ];
    }

    /// <param name="Variant">Null for a fit.</param>
    private sealed record Incident(string Kind, string Cause, string Trial, string? Variant, int Replicate, string Scope = "");
}
