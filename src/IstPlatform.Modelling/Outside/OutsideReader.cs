using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using IstPlatform.Modelling.Settings;
using static IstPlatform.Modelling.Settings.Declare;

namespace IstPlatform.Modelling.Outside;

/// <summary>Reads a procedure that a user wrote, for any model.</summary>
public static partial class OutsideReader
{
    private static readonly string[] Flags = ["true", "false"];

    /// <summary>The values of <c>procedure</c> that it reads.</summary>
    public static IReadOnlyList<string> Kinds { get; } = ["program", "class", "executable"];

    /// <summary>The keys that it reads, to stand among a model's <see cref="Model.VariantSettings"/>.</summary>
    public static Declaration Settings { get; } = Form("your own procedure", "Your own code takes these settings in any model.",
        List(Text("command", "This is the program and its arguments, as a list or as one text that is split at spaces. No shell reads it."))
            .Otherwise("required, except for a class"),
        Text("assembly", "The class is in this file of the study.").Otherwise("required for a class"),
        Text("class", "This is the full name of the class.").Otherwise("required for a class"),
        List(Text("files", "The code reads these further files or folders of the study. Those that `command` or `assembly` names need "
            + "no listing.")).Otherwise("none"),
        Anything("settings", "This map is sent to your code with every question. `ist tune` can vary any number in it, and calls a nested "
            + "number `map.name`.").Otherwise("`{}`"),
        Number("timeout_seconds", "One decision may take this long, the program's start included.", Allowed.Between(0.1, 86_400), 60,
            "seconds"),
        Text("question_file", "An executable reads its question from this file.", "question.txt"),
        Text("answer_file", "An executable writes its answer to this file.", "answer.txt"),
        Flag("share_files", "If this is true, the code's files are sent to a shared server with the rest of the study.", false));

    /// <param name="variant">A map whose <c>procedure</c> is one of <see cref="Kinds"/>. The model may ask it for more keys.</param>
    public static OutsideProcedure Read(Setting variant, StudyContext context)
    {
        var kind = variant["procedure"].Choice<CodeKind>();
        var command = kind == CodeKind.Class ? ReadClass(variant, context) : ReadCommand(variant["command"]);
        var files = ReadFiles(variant["files"], kind == CodeKind.Class ? command[..1] : command, context);
        var code = new OutsideCode(kind, command, files)
        {
            Patience = TimeSpan.FromSeconds(variant["timeout_seconds"].Number()),
            IsShared = variant["share_files"].Flag(),
        };
        if (kind != CodeKind.Class && command.Length > 0)
        {
            CheckFilesOf(variant["command"], command, files, context);
            WarnOfBareScript(variant["command"], command, context);
        }

        if (kind == CodeKind.Executable)
        {
            code = code with
            {
                QuestionFile = ReadFileName(variant["question_file"], files),
                AnswerFile = ReadFileName(variant["answer_file"], files),
            };
            variant["answer_file"].Check(code.QuestionFile != code.AnswerFile, () => "it must differ from question_file");
        }

        var settings = variant["settings"];
        settings.Check(settings.IsMap || !settings.IsSet, () => "expected names and values, as in {tuning: 0.8}");
        return new OutsideProcedure(code, settings.Node is MapNode map ? ToJson(map)!.ToJsonString() : "{}");
    }

    /// <summary>A list of words, or one text that is split at its spaces. No shell reads it.</summary>
    private static string[] ReadCommand(Setting command)
    {
        string[] words = command.Node is ScalarNode text
            ? text.Text.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            : [.. command.Items().Select(item => item.Text())];
        command.Check(words is [{ Length: > 0 }, ..], () => "give the program and its arguments, as in [python3, sla.py]");
        command.Check(!words.Any(word => word.Any(char.IsControl)), () => "it may hold no control character");
        return words;
    }

    private static void CheckFilesOf(Setting setting, string[] command, CodeFile[] files, StudyContext context)
    {
        var known = context.Files.Contents.Keys.ToList();
        var scripts = command.Select(Relative).Where(word => Script().IsMatch(word));
        if (scripts.All(script => setting.IsKnown("file", script, known)))
        {
            setting.Check(files.Length > 0,
                () => "it names no file of the study, so a change to the procedure would go unseen; put its code in the study's folder");
        }
    }

    /// <summary>It is no fault, because some systems hand a text file with no <c>#!</c> line to the shell.</summary>
    private static void WarnOfBareScript(Setting setting, string[] command, StudyContext context)
    {
        var ending = Path.GetExtension(command[0]).ToUpperInvariant();
        if (ending is ".BAT" or ".CMD" || !context.Files.Contents.TryGetValue(Relative(command[0]), out var content)
            || content.Contains((byte)0) || content is [(byte)'#', (byte)'!', ..] || CodeFiles.IsReceipt(content))
        {
            return;
        }

        var interpreter = ending switch
        {
            ".R" => "Rscript",
            ".PY" => "python3",
            ".JL" => "julia",
            ".JS" => "node",
            ".SH" => "sh",
            _ => "PROGRAM",
        };
        setting.Warn(WarningKinds.DoubtfulSetting,
            $"{command[0]} is a script, so put the program that runs it first, as in [{interpreter}, {string.Join(", ", command)}]");
    }

    private static string[] ReadClass(Setting variant, StudyContext context)
    {
        var assembly = variant["assembly"].Text();
        variant["assembly"].IfSet?.IsKnown("file", Relative(assembly), [.. context.Files.Contents.Keys]);
        return [Relative(assembly), variant["class"].Text()];
    }

    /// <summary>The files that the command names, and the files and folders of <c>files</c>.</summary>
    private static CodeFile[] ReadFiles(Setting listed, string[] command, StudyContext context)
    {
        var contents = context.Files.Contents;
        var paths = new SortedSet<string>(command.Select(Relative).Where(contents.ContainsKey), StringComparer.Ordinal);
        foreach (var item in listed.Items())
        {
            var name = Relative(item.Text()).TrimEnd('/');
            var found = contents.Keys.Where(path => path == name || path.StartsWith($"{name}/", StringComparison.Ordinal)).ToList();
            item.Check(found.Count > 0, () => Suggestion.Unknown("file", name, [.. contents.Keys]));
            paths.UnionWith(found);
        }

        listed.Check(
            !paths.Contains(StudyFiles.Manifest), () => $"{StudyFiles.Manifest} describes the truth, which a procedure may not read");
        return [.. paths.Select(path => context.Once(path, () => Hashed(path, context)))];
    }

    private static CodeFile Hashed(string path, StudyContext context)
    {
        var file = new CodeFile(path, CodeFiles.HashOf(context.Files.Contents[path]));
        var fact = new Fact(Topic.Variant, $"procedure file {path}", $"SHA-256 {file.Hash.ToString()[..16]}", path, 0);
        context.AddFacts(fact.Subject, () => [fact]);
        return file;
    }

    private static string ReadFileName(Setting setting, CodeFile[] files)
    {
        var name = setting.Text();
        var isFree = name != "state.txt" && !files.Any(file => file.Path.Split('/')[0] == name);
        setting.Check(StudyFiles.IsSafePath(name) && !name.Contains('/', StringComparison.Ordinal) && isFree,
            () => "it must be a plain file name, other than state.txt and those of the procedure's files");
        return name;
    }

    private static string Relative(string path) => path.StartsWith("./", StringComparison.Ordinal) ? path[2..] : path;

    /// <summary>The same text however its keys are ordered and its numbers spelt.</summary>
    private static JsonNode? ToJson(Node node) => node switch
    {
        MapNode map => new JsonObject(map.Entries.DistinctBy(entry => entry.Key).OrderBy(entry => entry.Key, StringComparer.Ordinal)
            .Select(entry => KeyValuePair.Create(entry.Key, ToJson(entry.Value)))),
        ListNode list => new JsonArray([.. list.Items.Select(ToJson)]),
        ScalarNode scalar when double.TryParse(scalar.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            && double.IsFinite(number) => number == 0 ? 0 : number,
        ScalarNode scalar when Flags.Contains(scalar.Text) => scalar.Text == "true",
        ScalarNode scalar => scalar.Text,
        _ => null,
    };

    /// <summary>A word of a command that can only be meant as one of the study's files.</summary>
    [GeneratedRegex(@"^\w[\w./-]*\.(py|r|jl|sh|js|m)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Script();
}
