using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Cli.Studies;
using IstPlatform.Interchange;
using IstPlatform.Interchange.Iwc;
using IstPlatform.Interchange.Limits;
using IstPlatform.Modelling.Settings;
using IstPlatform.Models.Whales.Procedures.Cla;

namespace IstPlatform.Cli.Limits;

internal sealed class LimitCommand : IstCommand
{
    private readonly Argument<string> file;
    private readonly RealLimitsRequest real;
    private readonly Option<string> catches = Flags.Text("--catches", "TABLE", "In place of FILE: a table of year and catch.");
    private readonly Option<string> surveys = Flags.Text("--surveys", "TABLE", "With --catches: a table of year, estimate and cv.");

    private readonly TableFlags tables = new();
    private readonly Option<bool> strict = Flags.Switch("--strict", StudySource.StrictHelp);

    private readonly Option<ClaPrecision?> precision = Flags.Choice<ClaPrecision>(
        "--precision", "exact (the default), or trial, which is the faster method that simulations use.",
        ("exact", ClaPrecision.Exact), ("trial", ClaPrecision.Trial));

    private readonly ConstantFlags constants = new();
    private readonly PbrFlags pbr = new();
    private readonly Option<string> plot = Flags.Text("--plot", "FILE", "Draws the posterior distribution of the limit, as .svg or .png.");

    private readonly Option<string> review =
        Flags.Text("--review", "REVIEW", "Use this review's real catches and surveys, and record the limits in it.");

    private readonly Option<string> variant = Flags.Text("--variant", "VARIANT", "With --review: the variant whose areas and rules apply.");
    private readonly Option<int?> year =
        Flags.Whole("--year", "With --review or --catches: the first year of the block.", -9999, 9999, "YEAR");

    public LimitCommand()
        : base("limit", "Apply the catch limit algorithm or PBR, with no database; or set a review's real catch limits.")
    {
        file = AddArgument("FILE", "The IWC's CLC.DAT, or JSON with one case or a list of cases; - for standard input.", optional: true);
        Option[] all =
        [
            catches, surveys, .. tables.All, strict, precision, .. constants.OfAlgorithm, .. constants.OfBlock, plot, review, variant, year,
            .. pbr.All,
        ];
        Array.ForEach(all, Add);
        real = new RealLimitsRequest(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "ist limit CLC.DAT --parameters CLC-N.PAR --plot posterior.svg",
        "ist limit --catches catches.csv --surveys abundance.csv --where series=best --where sub_area=1W",
        "ist limit --catches data.xlsx --surveys data.xlsx --sheet surveys=Sightings --column estimate=N --column se=SE",
        "ist limit case.json --tuning 0.60 --set protection_level=0.5 --format json",
        "ist limit --estimate 1618 --cv 0.33 --recovery-factor 0.1",
        "ist limit --review brydes --variant V1 --year 2006",
    ];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        if (pbr.All.Any(call.IsGiven))
        {
            Option[] others = [catches, surveys, .. tables.All, strict, precision, .. constants.OfAlgorithm, .. constants.OfBlock];
            Refuse(call, [.. others.Except([constants.Percentile]), plot, review, variant, year], "does not go with PBR");
            pbr.Print(call, call.Value(file).Length == 0
                ? call.Value(constants.Percentile)
                : throw CommandException.BadInput("PBR takes no FILE."));
            return ExitCode.Done;
        }

        switch (call.Value(file), call.Value(catches), call.Value(surveys), call.Value(review), call.Value(variant), call.Value(year))
        {
            case (not "" and var path, null, null, null, null, null):
                Refuse(call, tables.All, "goes with --catches");
                await Task.Run(() => ApplyToFile(call, path)).WaitAsync(call.Cancellation);
                break;
            case ("", { } catchTable, { } surveyTable, null, null, var first):
                await Task.Run(() => ApplyToStock(
                    call, StockTables.Read(InputFiles.Read(catchTable), InputFiles.Read(surveyTable), first, tables.Read(call))))
                    .WaitAsync(call.Cancellation);
                break;
            case ("", null, null, { } name, { } chosen, { } first):
                Option[] inexact = call.Value(precision) is ClaPrecision.Trial ? [precision] : [];
                Refuse(
                    call, [.. tables.All, strict, plot, .. inexact, .. constants.OfAlgorithm, .. constants.OfBlock],
                    "goes with files only: a review's limits are exact and use its variant's own rules");
                await real.RunAsync(call, name, chosen, first);
                break;
            default:
                throw Mismatch(call);
        }

        return ExitCode.Done;
    }

    private static void Refuse(Invocation call, Option[] options, string cause)
    {
        if (Array.Find(options, call.IsGiven) is { } given)
        {
            throw CommandException.BadInput($"{given.Name} {cause}.");
        }
    }

    /// <summary>Says what to add to, or take from, flags that make none of the forms of the command.</summary>
    private CommandException Mismatch(Invocation call)
    {
        if (call.Value(file).Length > 0)
        {
            Refuse(call, [catches, surveys, review, variant, year], "does not go with a FILE");
        }

        if (call.IsGiven(review) || call.IsGiven(variant))
        {
            Refuse(call, [catches, surveys], "does not go with --review or --variant, which use a review's own tables");
        }

        var lacking = Lacking(
            (review, "the review's name, which `ist reviews` lists"), (variant, "the variant whose areas and rules apply"),
            (year, "the first year in which the limits apply"));
        return CommandException.BadInput(
            call.IsGiven(review) || call.IsGiven(variant) ? $"A review's real limits also need {lacking}."
            : call.IsGiven(catches) || call.IsGiven(surveys)
                ? $"A limit from tables also needs {Lacking((catches, "a table of year and catch"), (surveys, "a table of estimates"))}."
            : "Give a FILE; or --catches and --surveys; or --estimate and --cv; or all of --review, --variant and --year.");

        string Lacking(params (Option Flag, string Meaning)[] needed) =>
            string.Join(" and ", needed.Where(each => !call.IsGiven(each.Flag)).Select(each => $"{each.Flag.Name} ({each.Meaning})"));
    }

    private void ApplyToFile(Invocation call, string path)
    {
        var input = InputFiles.Read(path);
        if (!CaseFile.IsOne(input))
        {
            ApplyToStock(call, ClcData.Read(input));
            return;
        }

        Refuse(call, constants.OfBlock, "goes with CLC.DAT or tables: a JSON case gives one year's limit");
        var cases = CaseFile.Read(input, constants.Overrides(call)).OrRefuse();
        var doubts = cases.Cases.SelectMany(each => each.Data.Surveys.Where(survey => survey.Estimate > 0)
            .Select(survey => Allowed.Cv.DoubtOf(survey.Cv)).OfType<string>().Take(1)
            .Select(doubt => $"Case {each.Name}: {doubt}.")).ToList();
        if (doubts.Count > 0 && call.Value(strict))
        {
            throw CommandException.BadInput(doubts);
        }

        doubts.ForEach(doubt => Messages.Line($"Warning: {doubt}"));
        FileLimitsView.PrintCases(call.Out, cases, Limits(call, cases.Cases));
    }

    private void ApplyToStock(Invocation call, Checked<StockData> reading)
    {
        var stock = reading.OrRefuse(call.Value(strict));
        foreach (var line in stock.IgnoredLines)
        {
            Messages.Line($"Not read as data: {line.File}:{line.Line}: {line.TakenFor}: {line.Text}");
        }

        var rules = constants.Rules(call);
        FileLimitsView.PrintBlock(call.Out, stock, rules, Limits(call, [new LimitCase(stock.Name, stock.Case, rules.Cla)])[0]);
    }

    private ClaLimit[] Limits(Invocation call, List<LimitCase> cases)
    {
        var picture = call.Value(plot) is { } path ? PosteriorPlot.For(path, cases) : null;
        var accuracy = call.Value(precision) ?? ClaPrecision.Exact;
        var (limits, failures) = (new ClaLimit[cases.Count], new string?[cases.Count]);
        Parallel.For(0, cases.Count, new ParallelOptions { CancellationToken = call.Cancellation }, i =>
        {
            try
            {
                limits[i] = CatchLimitAlgorithm.Limit(cases[i].Data, cases[i].Settings, accuracy);
                failures[i] = double.IsFinite(limits[i].Limit) ? null : $"The algorithm gives no finite limit for case {cases[i].Name}.";
            }
            catch (ArgumentException error)
            {
                failures[i] = $"Case {cases[i].Name}: {error.Message}";
            }
        });
        if (failures.OfType<string>().Select(failure => Terminal.Plain(failure)).ToList() is [_, ..] failed)
        {
            throw CommandException.Failed(failed);
        }

        picture?.Write(limits[0]);
        return limits;
    }
}
