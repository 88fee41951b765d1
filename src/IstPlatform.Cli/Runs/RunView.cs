using IstPlatform.Cli.Output;
using IstPlatform.Cli.Results;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Runs;

/// <summary>The outcome of a run for a reader: in brief, where each part takes the fullest form that leaves room, or in full.</summary>
internal sealed class RunView(Operation operation, ListResultsResponse results, VerdictTable verdicts)
{
    /// <summary>With the run's progress and messages on standard error, that makes at most 60.</summary>
    private const int MostLines = 50;

    private const int MostStandIns = 3;

    private readonly List<Verdict> requested =
        [.. verdicts.Verdicts.Where(verdict => results.Runs.Any(run => run.Trial == verdict.Trial && run.Variant == verdict.Variant))];

    private readonly ListResultsResponse? standIns = WithStandIns(results);

    public void Print(Printer output, bool details)
    {
        if (details)
        {
            PrintInFull(output);
        }
        else
        {
            PrintBriefly(output);
        }
    }

    private void PrintInFull(Printer output)
    {
        output.Title(results.Edition);
        PrintHeadline(output, results.Runs.Count);
        VerdictsView.PrintGrades(output, requested);
        VerdictsView.PrintAdvice(output, verdicts);
        FailuresView.Print(output, results);
        output.Notes(results.Edition.Notes);
        output.Warnings(operation.Run.Warnings, most: int.MaxValue);
        output.SealAlone(results.Edition);
    }

    private void PrintBriefly(Printer output)
    {
        // The title follows nothing, and so has no empty line above it.
        var room = MostLines + 1 - Printer.LinesOf(page => page.Title(results.Edition)) - Printer.LinesOf(PrintEnding);
        List<Action<Printer>> gradeForms = requested.Count > 0 ? [.. BriefVerdictsView.Forms(requested)] : [_ => { }];
        Action<Printer>[] adviceForms =
            [page => VerdictsView.PrintAdvice(page, verdicts), page => BriefVerdictsView.PrintAdvice(page, verdicts)];
        var advice = FirstThatFits(adviceForms, Math.Min(MostLines / 2, room - Printer.LinesOf(gradeForms[^1])));
        room -= Printer.LinesOf(advice);
        var grades = FirstThatFits(gradeForms, room);
        room -= Printer.LinesOf(grades);

        output.Title(results.Edition);
        FirstThatFits(HeadlineForms(), room)(output);
        grades(output);
        advice(output);
        PrintEnding(output);
    }

    /// <summary>The results with their first statistics as headlines. Null where they have a headline, or no numbers.</summary>
    private static ListResultsResponse? WithStandIns(ListResultsResponse results)
    {
        var measured = results.Runs.SelectMany(run => run.Results, (_, result) => result.Statistic).Distinct().ToList();
        if (measured.Count == 0 || results.Quantities.Any(quantity => quantity.Headline && measured.Contains(quantity.Name)))
        {
            return null;
        }

        var first = measured.Take(MostStandIns).Select(name => results.Quantities.FirstOrDefault(quantity => quantity.Name == name)
            ?? new Quantity { Name = name, Label = name, ScopeKind = "scope", Decimals = 3 });
        return new() { Runs = { results.Runs }, Quantities = { first.Select(quantity => new Quantity(quantity) { Headline = true }) } };
    }

    /// <returns>The last form, where none fits.</returns>
    private static Action<Printer> FirstThatFits(IReadOnlyList<Action<Printer>> forms, int room) =>
        forms.FirstOrDefault(form => Printer.LinesOf(form) <= room) ?? forms[^1];

    /// <summary>Beside verdicts the table is shown whole or not at all. Without them, as many of its runs as there is room for.</summary>
    private List<Action<Printer>> HeadlineForms()
    {
        var all = results.Runs.Count;
        var counts = Enumerable.Range(1, Math.Min(all, MostLines)).Reverse().Where(shown => shown == all || requested.Count == 0);
        return [.. counts.Select(shown => (Action<Printer>)(output => PrintHeadline(output, shown))), _ => { }];
    }

    private void PrintHeadline(Printer output, int runs)
    {
        HeadlineView.Print(output, standIns ?? results, runs);
        if (runs < results.Runs.Count)
        {
            output.Line($"... and {Words.Count(results.Runs.Count - runs, "more run")}");
        }

        if (standIns is not null)
        {
            output.Paragraph("The model marks none of these results as a headline, so the table has the first few. `ist results` has all.");
        }
    }

    private void PrintEnding(Printer output)
    {
        output.WarningsBriefly(operation.Run.Warnings);
        if (Printer.LinesOf(PrintCaveats) > 0)
        {
            output.Gap();
            PrintCaveats(output);
        }

        output.SealAlone(results.Edition);
        var review = operation.Review.All(each => char.IsLetterOrDigit(each) || each is '-' or '_' or '.')
            ? operation.Review
            : operation.ReviewId;
        var evidence = requested.Count > 0 ? $"`ist verdicts {review}`, " : "";
        output.Paragraph($"Next: {evidence}`ist results {review}`, `ist report {review}`, or add --details for the rest.");
    }

    private void PrintCaveats(Printer output)
    {
        FailuresView.PrintBriefly(output, results);
        output.NotesBriefly(results.Edition.Notes);
    }
}
