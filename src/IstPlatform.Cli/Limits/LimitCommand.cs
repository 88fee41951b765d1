using System.CommandLine;
using System.Text.Json.Nodes;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Cli.Runs;
using IstPlatform.Client.V1;
using IstPlatform.Models.Procedures.Cla;

namespace IstPlatform.Cli.Limits;

internal sealed class LimitCommand : IstCommand
{
    private readonly Argument<string> file;
    private readonly Option<ClaPrecision?> precision;
    private readonly Option<double?> tuning;
    private readonly Option<double?> percentile;
    private readonly Option<string[]> constants;
    private readonly Option<string> review;
    private readonly Option<string> variant;
    private readonly Option<int?> year;

    public LimitCommand()
        : base("limit", "Apply the catch limit algorithm to a file, with no database; or set a review's real catch limits.")
    {
        file = AddArgument("FILE", "JSON with one case or a list of cases; - for standard input.", optional: true);
        precision = AddOption(Flags.Choice<ClaPrecision>(
            "--precision", "Default: exact. Simulations use trial.", ("exact", ClaPrecision.Exact), ("trial", ClaPrecision.Trial)));
        tuning = AddOption(Flags.Number("--tuning", "0.72, 0.66 or 0.60, in place of the file's."));
        percentile = AddOption(Flags.Number("--percentile", "The percentile of the posterior, in place of the file's."));
        constants = AddOption(new Option<string[]>("--set")
        {
            HelpName = "NAME=X",
            Description = $"Sets a constant, and may be repeated: {string.Join(", ", ClaConstants.Names)}.",
        });
        review = AddOption(Flags.Text("--review", "REVIEW", "Use this review's real catches and surveys, and record the limits in it."));
        variant = AddOption(Flags.Text("--variant", "VARIANT", "With --review: the variant whose areas and rules apply."));
        year = AddOption(Flags.Whole("--year", "With --review: the first year of the block.", 1, 9999, "YEAR"));
    }

    public override IReadOnlyList<string> Examples =>
    [
        "ist limit case.json",
        "ist limit case.json --tuning 0.60 --set protection_level=0.5 --format json",
        "ist limit --review brydes --variant V1 --year 2006",
    ];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var forFile = call.Value(file).Length > 0 || call.Value(precision) is ClaPrecision.Trial || call.Value(tuning) is not null
            || call.Value(percentile) is not null || call.Value(constants) is [_, ..];
        switch (call.Value(review), call.Value(variant), call.Value(year))
        {
            case (null, null, null) when call.Value(file).Length > 0:
                await ApplyToFileAsync(call);
                return ExitCode.Done;
            case ({ } name, { } chosen, { } first) when !forFile:
                var request =
                    new StartLimitsRequest { Review = name, Variant = chosen, Year = first, RequestId = Guid.NewGuid().ToString() };
                var started = await (await call.ConnectAsync()).Runs.StartLimitsAsync(request);
                RealLimitsView.Print(call.Out, (await Following.OwnAsync(call, started)).Limits);
                return ExitCode.Done;
            default:
                throw CommandException.BadInput(
                    "Give either a FILE, or all of --review, --variant and --year.",
                    "A review's limits are exact and use its variant's own constants, so the other options go with a file only.");
        }
    }

    private async Task ApplyToFileAsync(Invocation call)
    {
        var (path, given) = (call.Value(file), Overrides(call));
        var accuracy = call.Value(precision) ?? ClaPrecision.Exact;
        var (cases, isList) = await Task.Run(() => CaseFile.Read(path, given)).WaitAsync(call.Cancellation);
        var limits = new ClaLimit[cases.Count];
        await Parallel.ForAsync(0, cases.Count, call.Cancellation, (i, _) =>
        {
            limits[i] = CatchLimitAlgorithm.Limit(cases[i].Data, cases[i].Settings, accuracy);
            return ValueTask.CompletedTask;
        });
        var all = cases.Zip(limits, (each, found) => (Case: each, Found: found)).ToList();
        if (all.Find(each => !double.IsFinite(each.Found.Limit)).Case is { } failed)
        {
            throw CommandException.Failed($"The algorithm gives no finite limit for case {failed.Name}.");
        }

        call.Out.Answer(
            () =>
            {
                var table = new TextTable(
                    1, Column.Text("Case"), Column.Number("Year"), Column.Number("Percentile"), Column.Number("Limit"),
                    Column.Number("Pr(protected)"));
                all.ForEach(each => table.Add(
                    each.Case.Name, $"{each.Case.Data.LimitYear}", Words.Short(each.Case.Settings.Percentile),
                    Words.Fixed(each.Found.Limit, 3),
                    Words.Fixed(each.Found.ProbabilityBelowProtection, 4)));
                call.Out.Table(table);
                call.Out.Gap();
                call.Out.Paragraph("The limit is for one year, unrounded and before any phase-out. "
                    + "Pr(protected) is the probability that the stock is at or below the protection level.");
            },
            () => new Records(
                ["name", "limit_year", "percentile", "limit", "probability_below_protection"],
                all.Select(each => new object[]
                {
                    each.Case.Name, each.Case.Data.LimitYear, each.Case.Settings.Percentile, each.Found.Limit,
                    each.Found.ProbabilityBelowProtection,
                })),
            () => isList ? new JsonArray([.. limits.Select(ToJson)]) : ToJson(limits[0]));

        static JsonNode ToJson(ClaLimit found) => Json.Object(("limit", found.Limit));
    }

    /// <summary>The constants that the command line sets, by name.</summary>
    private Dictionary<string, double> Overrides(Invocation call)
    {
        var given = new Dictionary<string, double>();
        foreach (var text in call.Value(constants) ?? [])
        {
            if (text.Split('=', 2) is not [var name, var number] || Flags.ParseNumber(number) is not { } value)
            {
                throw CommandException.BadInput($"--set takes a name and a number, such as slope=3, not '{text}'.");
            }

            given[name] = ClaConstants.Names.Contains(name)
                ? value
                : throw CommandException.BadInput(IstPlatform.Studies.Suggestion.Unknown("constant", name, ClaConstants.Names));
        }

        var chosen = (call.Value(tuning), call.Value(percentile)) switch
        {
            ({ } level, null) => ClaConstants.PercentileOf(level)
                ?? throw CommandException.BadInput($"--tuning {ClaConstants.TuningRule}."),
            (null, var direct) => direct,
            _ => throw CommandException.BadInput("Give --tuning or --percentile, not both."),
        };
        if (chosen is not null)
        {
            given[ClaConstants.Percentile] = chosen.Value;
        }

        return given;
    }
}
