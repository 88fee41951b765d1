using System.CommandLine;
using System.Text.Json.Nodes;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Limits;
using IstPlatform.Cli.Output;
using IstPlatform.Cli.Runs;
using IstPlatform.Client.V1;
using IstPlatform.Modelling;
using IstPlatform.Reports;
using IstPlatform.Reports.Data;

namespace IstPlatform.Cli.Results;

internal sealed class ResultsCommand : IstCommand
{
    private readonly Argument<string> review;
    private readonly AsOfFlags asOf;
    private readonly SelectionFlags selection;
    private readonly Option<string[]> statistics;
    private readonly Option<bool> summary;
    private readonly Option<bool> thresholds;
    private readonly Option<bool> tuning;

    public ResultsCommand()
        : base("results", "Show a review's statistics.")
    {
        review = AddReviewArgument();
        asOf = new AsOfFlags(this);
        selection = new SelectionFlags(this);
        statistics = AddOption(Flags.Names("--statistics", "Only these statistics."));
        summary = AddOption(Flags.Switch("--summary", "Only the headline statistics, in one short table."));
        thresholds = AddOption(Flags.Switch("--thresholds", "Also the runs made only for the verdicts' thresholds."));
        tuning = AddOption(Flags.Switch("--tuning", "Also the runs made only for tuning."));
    }

    public override IReadOnlyList<string> Examples =>
    [
        "ist results brydes --summary",
        "ist results brydes --trials Br01 --statistics final_depletion",
        "ist results brydes --revision 1 --format csv > results.csv",
    ];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var request = new ListResultsRequest
        {
            Review = call.Value(review),
            AsOf = asOf.Read(call),
            Trials = { selection.Trials(call) },
            Variants = { selection.Variants(call) },
            IncludeThresholds = call.Value(thresholds),
            IncludeTuning = call.Value(tuning),
        };
        var results = await (await call.ConnectAsync()).ListAllResultsAsync(request, call.Cancellation);
        if (call.Value(statistics) is [_, ..] names)
        {
            var known = results.Runs.SelectMany(run => run.Results, (_, result) => result.Statistic).Distinct().ToList();
            if (known.Count > 0 && names.Except(known).FirstOrDefault() is { } unknown)
            {
                throw CommandException.BadInput(Suggestion.Unknown("statistic", unknown, known));
            }

            Keep(results, names);
        }

        if (call.Value(summary))
        {
            Keep(results, [.. results.Quantities.Where(quantity => quantity.Headline).Select(quantity => quantity.Name)]);
        }

        call.Out.Answer(() => Print(call.Out, results, call.Value(summary)), () => ToRecords(results), () => ToJson(results));
        call.Out.WarnBesideCsv(results.Edition);
        return ExitCode.Done;
    }

    private static void Keep(ListResultsResponse results, string[] names)
    {
        foreach (var run in results.Runs)
        {
            var kept = run.Results.Where(result => names.Contains(result.Statistic)).ToList();
            run.Results.Clear();
            run.Results.AddRange(kept);
        }
    }

    private static FurtherColumns FurtherIn(ListResultsResponse results) => new(results.Runs.SelectMany(run => run.Results));

    private static Records ToRecords(ListResultsResponse results) => ToRecords(results, FurtherIn(results));

    private static Records ToRecords(ListResultsResponse results, FurtherColumns further) => new(
        [
            "trial", "variant", "statistic", "scope", "p05", "median", "p95", "id", "mean", "replicates_used", "replicates",
            "p05_low", "p05_high", "median_low", "median_high", "p95_low", "p95_high", "notices", .. further.Names,
        ],
        results.Runs.SelectMany(run => run.Results, (run, each) => (object[])
        [
            run.Trial, run.Variant, each.Statistic, each.Scope, each.P05.Value, each.Median.Value, each.P95.Value, each.Id, each.Mean,
            each.ReplicatesUsed, run.Replicates, each.P05.Low, each.P05.High, each.Median.Low, each.Median.High,
            each.P95.Low, each.P95.High, string.Join("; ", run.Notices.Select(notice => notice.What).Distinct()), .. further.Values(each),
        ]));

    private static JsonObject ToJson(ListResultsResponse results) => results.Edition.ToJson(
        ("results", ToRecords(results)),
        ("failures", new Records(
            ["trial", "variant", "replicate", "cause"],
            results.Runs.SelectMany(
                run => run.Failures, (run, each) => new object[] { run.Trial, run.Variant, each.Replicate, each.Cause }))),
        ("notices", new Records(
            ["trial", "variant", "what", "scope", "replicates"],
            results.Runs.SelectMany(
                run => run.Notices, (run, each) => new object[] { run.Trial, run.Variant, each.What, each.Scope, each.Replicates }))),
        ("trials", results.Trials),
        ("variants", results.Variants),
        ("quantities", results.Quantities),
        ("limits", results.Limits),
        ("tunings", results.Tunings));

    private static void Print(Printer output, ListResultsResponse results, bool summary)
    {
        output.Title(results.Edition);
        if (summary)
        {
            HeadlineView.Print(output, results);
        }
        else
        {
            PrintEach(output, results);
        }

        RealLimitsView.PrintBlocks(output, results.Limits);
        output.List("Tunings", results.Tunings.Select(each =>
            $"{ObjectiveWording.Trials(each.Goal)}, {each.Goal.Variant}: {each.Goal.Control} = {Words.Short(each.ControlValue)} gives "
                + $"{each.Goal.Statistic} "
            + $"{Words.Short(each.StatisticValue)}{(each.Failure.Length > 0 ? ", which misses the target" : "")}: id {each.Id}"));
        FailuresView.Print(output, results);
        output.Notes(results.Edition.Notes);
        output.Seal(results.Edition);
    }

    private static void PrintEach(Printer output, ListResultsResponse results)
    {
        var percents = FurtherIn(results).Percents;
        foreach (var run in results.Runs)
        {
            var table = new TextTable(2,
            [
                Column.Text("Statistic"), Column.Text("Scope"), Column.Number("5%"), Column.Number("median"), Column.Number("95%"),
                .. percents.Select(percent => Column.Number(ObjectiveWording.Percent(percent))),
                Column.Number("mean"), Column.Number("Used"), Column.Text("Id"),
            ]);
            foreach (var each in run.Results)
            {
                table.Add(
                [
                    each.Statistic, each.Scope,
                    .. new[] { each.P05, each.Median, each.P95 }.Select(point => Spell(point.Value, each.Statistic)),
                    .. percents.Select(percent => Spell(FurtherColumns.At(each, percent)?.Value ?? double.NaN, each.Statistic)),
                    Spell(each.Mean, each.Statistic), $"{each.ReplicatesUsed}", each.Id,
                ]);
            }

            output.Heading($"{run.Trial}, {run.Variant}: {Words.Count(run.Replicates, "replicate")}");
            output.Table(table);
        }

        // One more decimal than in the short table.
        string Spell(double value, string statistic) => results.Quantities.FirstOrDefault(each => each.Name == statistic) is { } quantity
            ? Words.Fixed(value, quantity.Decimals + 1)
            : Words.Short(value);
    }
}
