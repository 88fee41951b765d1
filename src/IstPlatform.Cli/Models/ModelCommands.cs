using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Ledger.Engines;
using IstPlatform.Modelling;
using IstPlatform.Studies;

namespace IstPlatform.Cli.Models;

/// <summary>Works on this machine's folder of models. A model is code, so no server takes one over its API.</summary>
internal abstract class ModelCommand(string name, string description) : IstCommand(name, description)
{
    public static Command All => new("model", $"Install somebody else's model. {ModelFolder.Variable} chooses the folder.")
    {
        new AddModelCommand(), new ListModelsCommand(), new RemoveModelCommand(),
    };

    public sealed override Task<ExitCode> RunAsync(Invocation call)
    {
        if (call.Value(GlobalFlags.Server) is not null)
        {
            throw CommandException.BadInput(
                "`ist model` works on this machine, not through --server. A server's administrator runs it on the server's machine.");
        }

        Run(call, ModelFolder.Local);
        return Task.FromResult(ExitCode.Done);
    }

    protected abstract void Run(Invocation call, ModelFolder folder);
}

internal sealed class AddModelCommand : ModelCommand
{
    private readonly Argument<string> path;

    public AddModelCommand()
        : base("add", "Install a model, or replace an earlier build of it. Its code will run with all your rights.") =>
            path = AddArgument("PATH", "The model's .dll, or the folder that its build made.");

    public override IReadOnlyList<string> Examples => ["ist model add build/SurplusProduction.dll", "ist model add bin/Release/net10.0"];

    protected override void Run(Invocation call, ModelFolder folder)
    {
        try
        {
            var (added, replaces, unraised) = folder.Add(ModelBuild.Find(call.Value(path)));
            if (unraised.Length > 0)
            {
                Messages.Lines(
                    $"Warning: the code has changed, but these versions of its computations have not: {string.Join(", ", unraised)}.\n"
                    + "Their recorded results will be reused, and are stale if the change moves any number.\n"
                    + "If it does, raise the version in [ComputationKind] and add the model again. "
                    + "`ist verify REVIEW --replay all` shows whether this build gives the recorded numbers.");
            }

            folder.Load(added.Models[0]).Catalog.All.ToList().ForEach(EngineTrust.Local.Add);
            call.Out.Answer(
                () =>
                {
                    call.Out.Line($"{(replaces ? "Replaced" : "Added")} {string.Join(", ", added.Models)} in {folder.Root}.");
                    call.Out.Paragraph(
                        $"A study uses it with `model: {added.Models[0]}`. A server that is running must be restarted first.");
                },
                ("models", added.Models), ("assembly", added.Assembly), ("code", $"{added.Code}"), ("replaced", replaces),
                ("unchanged_versions", unraised.Select(kind => $"{kind}")));
        }
        catch (ModelException error)
        {
            throw CommandException.BadInput(Terminal.Plain($"'{call.Value(path)}' cannot be added: {error.Message}."));
        }
    }
}

internal sealed class ListModelsCommand() : ModelCommand("list", "List the models that a study may name on this machine.")
{
    public override IReadOnlyList<string> Examples => ["ist model list"];

    protected override void Run(Invocation call, ModelFolder folder)
    {
        Line[] lines =
        [
            .. ModelCatalog.Bundled.All.Select(model =>
                new Line(model.Name, "bundled", model.GetType().Assembly.GetName().Name, null, null)),
            .. InstalledModels.Local.Builds.SelectMany(build => build.Names, (build, name) =>
                new Line(name, "installed", build.Record?.Assembly, build.Record, build.Problem)),
        ];
        var records = new Records(
            ["name", "source", "assembly", "code", "computations", "problem"],
            lines.Select(line => new object?[]
            {
                line.Name, line.Source, line.Assembly, line.Record?.Code.ToString(), line.Record?.Kinds.Select(kind => $"{kind}"),
                line.Problem,
            }));
        call.Out.Answer(() => Print(call.Out, lines), () => records, records.ToJson);
    }

    private static void Print(Printer output, Line[] lines)
    {
        var table = new TextTable(1, Column.Text("Model"), Column.Text("Source"), Column.Text("Assembly"), Column.Text("Code"));
        Array.ForEach(lines, line =>
            table.Add(line.Name, line.Source, line.Assembly ?? "", line.Record is { } record ? ModelFolder.Short(record.Code) : ""));
        output.Table(table);
        output.List("Cannot be used", lines.Where(line => line.Problem is not null).Select(line => $"{line.Name}: {line.Problem}"));
    }

    private sealed record Line(string Name, string Source, string? Assembly, Installation? Record, string? Problem);
}

internal sealed class RemoveModelCommand : ModelCommand
{
    private readonly Argument<string> model;

    public RemoveModelCommand()
        : base("remove", "Remove an installed model, with any other in its assembly. Its results and reports stay readable.") =>
            model = AddArgument("NAME", "As `ist model list` shows it.");

    public override IReadOnlyList<string> Examples => ["ist model remove surplus-production"];

    protected override void Run(Invocation call, ModelFolder folder)
    {
        var name = call.Value(model);
        var entry = folder.Entries.FirstOrDefault(each => each == name || folder.ModelsOf(each).Contains(name))
            ?? throw CommandException.BadInput(ModelCatalog.Bundled.Find(name) is null
                ? Suggestion.Unknown("installed model", name, folder.Entries.SelectMany(folder.ModelsOf))
                : $"The model '{name}' comes with ist, and cannot be removed.");
        var removed = folder.ModelsOf(entry);
        Array.ForEach(removed, EngineTrust.Local.Remove);
        folder.Remove(entry);
        call.Out.Answer(
            () => call.Out.Paragraph($"Removed {string.Join(", ", removed)}. Its engines, of earlier builds too, are no longer trusted: "
                + "a replay now needs --allow-engine. Restart any server that is running with it."),
            ("models", removed));
    }
}
