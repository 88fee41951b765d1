using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Interchange;
using IstPlatform.Interchange.Iwc;
using IstPlatform.Interchange.Limits;
using IstPlatform.Modelling;

namespace IstPlatform.Cli.Studies;

internal sealed class NewCommand : IstCommand
{
    private readonly Argument<string> template;
    private readonly Argument<string> folder;
    private readonly Option<bool> excel;
    private readonly Option<string> trialFile;
    private readonly Option<string> parameters;

    public NewCommand()
        : base("new", "Start a study from a bundled one, or from a trial file of the IWC's program.")
    {
        template = AddArgument("TEMPLATE", $"One of: {string.Join(", ", Templates.Names)}. Left out with --from.", optional: true);
        template.CompletionSources.Add(Templates.Names);
        template.HelpName = "TEMPLATE";
        folder = AddArgument("DIR", "A new or empty folder.", optional: true);
        excel = AddOption(Flags.Switch("--excel", $"Put the tables in one workbook, {ExcelStudy.WorkbookName}."));
        trialFile = AddOption(Flags.Text("--from", "COPY.DAT", "Turn this input of the IWC's single-stock trial program into a study."));
        parameters = AddOption(Flags.Text("--parameters", "FILE", "With --from: the IWC's parameter file, such as CLC-N.PAR."));
    }

    public override IReadOnlyList<string> Examples =>
        ["ist new brydes my-study", "ist new brydes my-study --excel", "ist new --from COPY.DAT my-trial --parameters CLC-N.PAR"];

    public override Task<ExitCode> RunAsync(Invocation call)
    {
        var (source, target, files) = (call.Value(trialFile), call.Value(template), call.Value(folder), call.Value(parameters)) switch
        {
            (null, not "" and var name, not "" and var into, null) => (name, into, Templates.Read(name)),
            ({ } path, not "" and var into, "", var rules) => (path, into, Convert(path, rules)),
            _ => throw CommandException.BadInput("new needs TEMPLATE and DIR; or --from COPY.DAT and DIR, which --parameters goes with."),
        };
        NewFolder.RefuseUnlessEmpty(target);
        files = call.Value(excel) ? ExcelStudy.From(files) : files;
        if (call.Value(excel) && !files.Contents.ContainsKey(ExcelStudy.WorkbookName))
        {
            Messages.Line($"{source} reads no tables, so it has no workbook.");
        }

        NewFolder.Write(target, files);
        call.Out.Answer(
            () =>
            {
                call.Out.Line($"Made {target} from {source}: {Words.Count(files.Contents.Count, "file")}.");
                call.Out.Paragraph("Its study.yaml gives the review's name. Edit it and the tables, then use `ist check` and `ist run`.");
            },
            ("template", source), ("folder", Path.GetFullPath(target)), ("files", files.Contents.Keys));
        return Task.FromResult(ExitCode.Done);
    }

    private static StudyFiles Convert(string trialPath, string? parametersPath) => TrialStudy.From(
        InputFiles.Read(trialPath),
        parametersPath is null ? BlockRules.Standard : ClcParameters.Read(InputFiles.Read(parametersPath)).OrRefuse()).OrRefuse();
}
