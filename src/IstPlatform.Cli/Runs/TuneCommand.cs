using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Cli.Procedures;
using IstPlatform.Cli.Studies;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Runs;

internal sealed class TuneCommand : IstCommand
{
    private readonly Option<double?> target = Flags.Number("--target", "The value that the statistic must have.").Required();
    private readonly Option<string> trial = Flags.Text("--trial", "TRIAL", "Needed where the study has more than one.", "--trials");

    private readonly Option<string> variant =
        Flags.Text("--variant", "VARIANT", "Default: the first that has the control.", "--variants");

    private readonly Option<string> control = Flags.Text("--control", "NAME", "The setting to vary. Default: the procedure's first.");
    private readonly Option<string> statistic = Flags.Text("--statistic", "NAME", "Default: the model's, such as final_depletion.");
    private readonly Option<string> scope = Flags.Text("--scope", "NAME", "The stock or area, where the statistic has several.");

    private readonly Option<Point?> point = Flags.Choice<Point>(
        "--point", "Which point of its distribution. Default: median.",
        ("p05", Point.P05), ("median", Point.Median), ("p95", Point.P95), ("mean", Point.Mean));

    private readonly Option<double?> low = Flags.Number("--low", "The least control value to try. Default: the model's, if any.");
    private readonly Option<double?> high = Flags.Number("--high", "The greatest. Default: the model's, if any.");
    private readonly Option<double?> tolerance = Flags.Number("--tolerance", "How near the statistic must come. Default: 0.0005.");
    private readonly SubmissionFlags study;
    private readonly OwnProcedures procedures;

    public TuneCommand()
        : base("tune", "Find the control value at which a statistic meets a target.")
    {
        foreach (var option in new Option[] { target, trial, variant, control, statistic, scope, point, low, high, tolerance })
        {
            Add(option);
        }

        study = new SubmissionFlags(this);
        procedures = new OwnProcedures(this);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "ist tune studies/single-stock --trial T1-D1 --target 0.72",
        "ist tune studies/single-stock --trial T1-D1 --target 0.66 --control slope --low 1 --high 10",
    ];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var submission = study.Read(call);
        var goal = Goal(call);
        await using var answering = await procedures.OfferAsync(
            call, submission, goal.Trial.Length == 0 ? [] : [goal.Trial], each => goal.Variant.Length == 0 || each.Name == goal.Variant);
        var started = await submission.StartAsync((client, files) => client.Runs.StartTuningAsync(new StartTuningRequest
        {
            Study = files,
            Goal = goal,
            Workers = submission.Workers,
            RequestId = Guid.NewGuid().ToString(),
        }));
        var operation = await OperationFollower.OwnAsync(call, started);
        var code = Print(call.Out, operation);
        WarningsView.RefuseThoseOfFits(submission.Message.Strict ? operation.Tuning.Warnings : []);
        return code;
    }

    /// <exception cref="CommandException">The target was not met. The steps are written first.</exception>
    public static ExitCode Print(Printer output, Operation operation)
    {
        var (tuning, seal) = (operation.Tuning.Tuning, operation.Tuning.Seal?.Code);
        var goal = tuning.Goal;
        var met = tuning.Failure.Length == 0;
        output.Answer(
            () =>
            {
                output.Heading($"Tuning {goal.Variant} on {goal.Trial}: {Words.Name(goal.Point)} {goal.Statistic} ({goal.Scope}) "
                    + $"to {Words.Short(goal.Target)}");
                output.Line($"Review {operation.Review}, revision {operation.Revision}.");
                output.Gap();
                var table = new TextTable(
                    1, Column.Number("Step"), Column.Number(goal.Control), Column.Number(goal.Statistic), Column.Text("Id"));
                foreach (var (index, step) in tuning.Steps.Index())
                {
                    table.Add($"{index + 1}", Words.Short(step.ControlValue), Words.Short(step.StatisticValue), step.ResultId);
                }

                output.Table(table);
                output.Warnings(operation.Tuning.Warnings);
                output.Heading($"{(met ? "" : "Nearest: ")}{goal.Control} = {Words.Short(tuning.ControlValue)} "
                    + $"gives {Words.Short(tuning.StatisticValue)}");
                output.Line($"Id   {tuning.Id}");
                output.Line($"Seal {seal}");
            },
            () => new Records(
                ["step", "control", "control_value", "statistic", "statistic_value", "id", "chosen"],
                tuning.Steps.Select((step, index) => new object[]
                {
                    index + 1, goal.Control, step.ControlValue, goal.Statistic, step.StatisticValue, step.ResultId,
                    met && step.ControlValue == tuning.ControlValue,
                })),
            () => Json.Object(
                ("review", operation.Review), ("revision", operation.Revision), ("seal", seal), ("id", tuning.Id),
                ("control", goal.Control), ("control_value", tuning.ControlValue), ("statistic_value", tuning.StatisticValue),
                ("met", met), ("failure", met ? null : tuning.Failure), ("goal", goal), ("steps", tuning.Steps),
                ("warnings", operation.Tuning.Warnings)));
        output.WarnBesideCsv(operation.Tuning.Warnings);
        return met ? ExitCode.Done : throw CommandException.Failed($"The target was not met: {tuning.Failure}");
    }

    private TuningGoal Goal(Invocation call)
    {
        var goal = new TuningGoal
        {
            Trial = call.Value(trial) ?? "",
            Variant = call.Value(variant) ?? "",
            Control = call.Value(control) ?? "",
            Statistic = call.Value(statistic) ?? "",
            Scope = call.Value(scope) ?? "",
            Point = call.Value(point) ?? Point.Unspecified,
        };
        Set(target, value => goal.Target = value);
        Set(low, value => goal.Low = value);
        Set(high, value => goal.High = value);
        Set(tolerance, value => goal.Tolerance = value);
        return goal;

        void Set(Option<double?> option, Action<double> set)
        {
            if (call.Value(option) is { } value)
            {
                set(value);
            }
        }
    }
}
