using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Connections;
using IstPlatform.Cli.Output;
using IstPlatform.Cli.Procedures;
using IstPlatform.Cli.Reviews;
using IstPlatform.Cli.Studies;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Runs;

internal sealed class PlanCommand : IstCommand
{
    private readonly SubmissionFlags study;
    private readonly SelectionFlags selection;

    public PlanCommand()
        : base("plan", "Show what changed in a study, what a run would compute and why. Records nothing.")
    {
        selection = new SelectionFlags(this);
        study = new SubmissionFlags(this);
    }

    public override IReadOnlyList<string> Examples => ["ist plan my-study", "ist plan my-study --replicates 400 --format json"];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var submission = study.Read(call);
        OwnProcedures.KeepFilesBack(call, submission);
        var plan = await submission.SendAsync(LedgerAccessMode.AnyLedger, (client, files) => client.Runs.PlanRunAsync(
            new PlanRunRequest { Study = files, Trials = { selection.Trials(call) }, Variants = { selection.Variants(call) } },
            cancellationToken: call.Cancellation));
        var work = WorkView.ToRecords(plan.Trials, ("reasons", trial => trial.Reasons));
        call.Out.Answer(
            () => Print(call.Out, plan),
            () => work,
            () => Json.Object(
                ("review", plan.Review),
                ("revision", plan.Revision),
                ("new_revision", plan.NewRevision),
                ("needs_reason", plan.NeedsReason),
                ("needs_role", plan.NeedsRole),
                ("changes", plan.Changes),
                ("changed_files", plan.ChangedFiles),
                ("trials", work),
                ("warnings", plan.Warnings)));
        call.Out.WarnBesideCsv(plan.Warnings);
        return ExitCode.Done;
    }

    private static void Print(Printer output, Plan plan)
    {
        output.Heading(plan.NewRevision
            ? $"A run{(plan.NeedsRole ? " by a contributor" : "")} would record revision {plan.Revision} of {plan.Review}."
            : $"The study is revision {plan.Revision} of {plan.Review}, unchanged.");
        if (plan.Revision > 1)
        {
            output.List("Changes", ChangeView.Describe(plan.Changes, plan.ChangedFiles), ChangeView.MostListed);
        }

        var table = new TextTable(
            1, Column.Text("Trial"), Column.Number("compute", "Replicates"), Column.Number("reuse", "Replicates"),
            Column.Number("compute", "Runs"), Column.Number("reuse", "Runs"), Column.Text("Why"));
        foreach (var work in plan.Trials)
        {
            table.Add(
                work.Trial, $"{work.ReplicatesComputed}", $"{work.ReplicatesReused}", $"{work.RunsComputed}", $"{work.RunsReused}",
                string.Join("; ", work.Reasons));
        }

        output.Gap();
        output.Table(table);
        output.Warnings(plan.Warnings);
        output.Gap();
        output.Paragraph($"It would compute {WorkView.Computed(plan.Trials)}, and reuse {WorkView.Reused(plan.Trials)}."
            + (plan.NeedsRole ? " It needs the role contributor, and yours is reader." : "")
            + (plan.NeedsReason ? " It needs a reason: -m \"...\"." : ""));
    }
}
