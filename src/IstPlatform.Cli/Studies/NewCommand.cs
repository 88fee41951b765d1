using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Studies;

namespace IstPlatform.Cli.Studies;

internal sealed class NewCommand : IstCommand
{
    private static readonly string Bundled = Path.Combine(AppContext.BaseDirectory, "studies");

    private readonly Argument<string> template;
    private readonly Argument<string> folder;

    public NewCommand()
        : base("new", "Copy a bundled study to start from.")
    {
        template = AddArgument("TEMPLATE", $"One of: {string.Join(", ", Templates())}.");
        folder = AddArgument("DIR", "A new or empty folder.");
    }

    public override IReadOnlyList<string> Examples => ["ist new brydes my-study", "ist new single-stock tuning-trials"];

    public override Task<ExitCode> RunAsync(Invocation call)
    {
        var (name, target) = (call.Value(template), call.Value(folder));
        if (!Templates().Contains(name))
        {
            throw CommandException.BadInput(Suggestion.Unknown("template", name, Templates()));
        }

        var files = new StudySource(Path.Combine(Bundled, name), new StudyOverrides()).Files;
        NewFolder.Write(target, files);
        call.Out.Answer(
            () =>
            {
                call.Out.Line($"Copied {name} to {target}: {Words.Count(files.Contents.Count, "file")}.");
                call.Out.Paragraph("Its study.yaml gives the review's name. Edit it and the tables, then use `ist check` and `ist run`.");
            },
            ("template", name), ("folder", Path.GetFullPath(target)), ("files", files.Contents.Keys));
        return Task.FromResult(ExitCode.Done);
    }

    private static string[] Templates()
    {
        var folders = Directory.Exists(Bundled) ? Directory.GetDirectories(Bundled) : [];
        Array.Sort(folders, StringComparer.Ordinal);
        return Array.ConvertAll(folders, each => Path.GetFileName(each));
    }
}
