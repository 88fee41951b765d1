using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Modelling.Outside;

namespace IstPlatform.Cli.Procedures;

/// <summary>A study's code runs only once the person at this machine has allowed it. The answer is kept outside any study.</summary>
internal static class Consent
{
    public const string Flag = "--allow-procedures";

    /// <summary>One <see cref="Entry"/> a line, for the code that has been allowed.</summary>
    private static string Memory => Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData, Environment.SpecialFolderOption.DoNotVerify),
        "ist", "allowed-procedures");

    /// <exception cref="CommandException">Some of the code is not allowed.</exception>
    public static async Task RequireAsync(IEnumerable<LocalCode> codes, CancellationToken cancellation)
    {
        var allowed = Path.IsPathRooted(Memory) && File.Exists(Memory) ? await File.ReadAllLinesAsync(Memory, cancellation) : [];
        var unknown = codes.Where(code => !allowed.Contains(Entry(code))).ToList();
        if (unknown.Count == 0)
        {
            return;
        }

        string[] notice = ["This study wants to run code on this machine, with all your rights:", .. unknown.SelectMany(Describe)];
        if (Console.IsInputRedirected || Console.IsErrorRedirected)
        {
            throw CommandException.BadInput([.. notice, $"Nothing was run or recorded. If you trust it, add {Flag}."]);
        }

        Array.ForEach(notice, Messages.Line);
        Messages.Line("Allow this, until its command or one of its files changes? [y/N]");
        var reply = await Task.Run(Console.ReadLine, cancellation).WaitAsync(cancellation);
        if (reply?.Trim().ToLowerInvariant() is not ("y" or "yes"))
        {
            throw CommandException.BadInput("Nothing was run or recorded.");
        }

        if (Path.IsPathRooted(Memory))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Memory)!);
            await File.AppendAllLinesAsync(Memory, unknown.Select(Entry), cancellation);
        }
    }

    /// <summary>The same command starts another program in another study's folder, where no hash covers that program.</summary>
    private static string Entry(LocalCode local) =>
        local.UnhashedProgram is { } path ? $"{local.Code.Identity()} {Uri.EscapeDataString(path)}" : local.Code.Identity().ToString();

    private static IEnumerable<string> Describe(LocalCode local)
    {
        var code = local.Code;
        var words = code.Command.Select(word => word.Length == 0 || word.Contains(' ', StringComparison.Ordinal) ? $"\"{word}\"" : word);
        var what = code.Kind == CodeKind.Class ? $"the class {code.Command[1]} in {code.Command[0]}" : string.Join(' ', words);
        return code.Files.Select(file => $"    {file.Path} (SHA-256 {file.Hash.ToString()[..16]}...)").Prepend($"  {what}")
            .Concat(local.UnhashedProgram is { } path ? [$"    {path} (not hashed)"] : [])
            .Select(line => Terminal.Plain(line));
    }
}
