using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Studies;

namespace IstPlatform.Cli.Studies;

internal sealed class CheckCommand : IstCommand
{
    private readonly Argument<string> folder;

    public CheckCommand()
        : base("check", "List every fault of a study. Needs no database.") => folder = AddArgument("STUDY", StudySource.ArgumentHelp);

    public override IReadOnlyList<string> Examples => ["ist check my-study", "ist check my-study --format json"];

    public override Task<ExitCode> RunAsync(Invocation call)
    {
        var source = new StudySource(call.Value(folder), new StudyOverrides());
        var faults = new Records(
            ["file", "line", "cause"], source.Faults.Select(fault => new object[] { fault.File, fault.Line, fault.Cause }));
        var study = source.Faults.Count == 0 ? source.Check() : null;
        call.Out.Answer(
            () =>
            {
                if (study is not null)
                {
                    call.Out.Line($"{study.Name} has no faults: {Words.Count(study.Trials.Count, "trial")}, "
                        + $"{Words.Count(study.Variants.Count, "variant")}, {Words.Count(study.Replicates, "replicate")}.");
                    call.Out.List("Trials not run", study.Notes.Where(note => note.Kind == NoteKind.Skipped).Select(note => note.Text));
                }
            },
            () => faults,
            () => Json.Object(
                ("valid", study is not null),
                ("faults", faults),
                ("name", study?.Name),
                ("trials", study?.Trials.Select(trial => trial.Name)),
                ("skipped", study is null ? null : new Records(
                    ["trial", "reason"], study.Skipped.Select(trial => new object[] { trial.Name, trial.Reason }))),
                ("variants", study?.Variants.Select(variant => variant.Name)),
                ("replicates", study?.Replicates)));
        return study is null ? throw source.Refusal(source.Faults) : Task.FromResult(ExitCode.Done);
    }
}
