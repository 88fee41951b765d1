using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Modelling;
using IstPlatform.Server.Api;
using IstPlatform.Studies;

namespace IstPlatform.Cli.Studies;

internal sealed class CheckCommand : IstCommand
{
    private readonly Argument<string> folder;
    private readonly Option<bool> strict;

    public CheckCommand()
        : base("check", "List every fault and warning of a study. Needs no database.")
    {
        folder = AddArgument("STUDY", StudySource.ArgumentHelp);
        strict = AddOption(Flags.Switch("--strict", StudySource.StrictHelp));
    }

    public override IReadOnlyList<string> Examples => ["ist check my-study", "ist check my-study --strict --format json"];

    public override Task<ExitCode> RunAsync(Invocation call)
    {
        var source = new StudySource(call.Value(folder), new StudyOverrides(), call.Value(strict));
        var faults = new Records(
            ["file", "line", "cause"], source.Faults.Select(fault => new object[] { fault.File, fault.Line, fault.Cause }));
        var study = source.Faults.Count == 0 ? source.Check() : null;
        var (warnings, ignored) = (source.Reading.Warnings, source.Reading.IgnoredLines);

        // Under --strict they are listed as faults.
        var listed = warnings.Where(_ => !call.Value(strict))
            .Select(warning => WarningMessages.Of(warning with { File = Path.Join(source.Folder, warning.File) })).ToList();
        call.Out.Answer(
            () =>
            {
                if (study is not null)
                {
                    call.Out.Line($"{study.Name} has no faults: {Words.Count(study.Trials.Count, "trial")}, "
                        + $"{Words.Count(study.Variants.Count, "variant")}, {Words.Count(study.Replicates, "replicate")}.");
                    call.Out.List("Trials not run", study.Notes.Where(note => note.Kind == NoteKind.Skipped).Select(note => note.Text));
                }

                call.Out.List("Lines taken for titles and notes, and not read as data", ignored.Select(Describe));
                call.Out.Warnings(listed, most: int.MaxValue);
            },
            () => faults,
            () => Json.Object(
                ("valid", study is not null),
                ("faults", faults),
                ("warnings", warnings.Select(WarningMessages.Of)),
                ("ignored_lines", new Records(
                    ["file", "line", "taken_for", "text"],
                    ignored.Select(line => new object[] { line.File, line.Line, line.TakenFor, line.Text }))),
                ("name", study?.Name),
                ("trials", study?.Trials.Select(trial => trial.Name)),
                ("skipped", study is null ? null : new Records(
                    ["trial", "reason"], study.Skipped.Select(trial => new object[] { trial.Name, trial.Reason }))),
                ("variants", study?.Variants.Select(variant => variant.Name)),
                ("replicates", study?.Replicates)));
        call.Out.WarnBesideCsv(listed);
        foreach (var line in call.Out.Format == Format.Csv ? ignored : [])
        {
            Messages.Line($"Not read as data: {Describe(line)}");
        }

        return study is null ? throw source.Refusal(source.Faults) : Task.FromResult(ExitCode.Done);

        string Describe(IgnoredLine line) => $"{Path.Join(source.Folder, line.File)}:{line.Line}: {line.TakenFor}: {line.Text}";
    }
}
