using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Modelling;

namespace IstPlatform.Cli.Setup;

/// <summary>The scripts only pass the line to <see cref="Completion"/>, so they stay right when ist is updated.</summary>
internal sealed class CompletionCommand : IstCommand
{
    private static readonly Dictionary<string, string> Scripts = new()
    {
        ["bash"] = """
            _ist() {
              local word
              COMPREPLY=()
              while IFS= read -r word; do COMPREPLY+=("$word"); done < <(
                "${COMP_WORDS[0]}" __complete "${COMP_WORDS[@]:1:COMP_CWORD-1}" ":${COMP_WORDS[COMP_CWORD]}" 2>/dev/null
              )
            }
            complete -o default -F _ist ist
            """,
        ["zsh"] = """
            #compdef ist
            _ist() {
              local -a found
              found=(${(f)"$("${words[1]}" __complete "${(@)words[2,CURRENT-1]}" ":$PREFIX" 2>/dev/null)"})
              if (( $#found )); then compadd -- $found; else _files; fi
            }
            if [[ $funcstack[1] == _ist ]]; then _ist; else compdef _ist ist; fi
            """,
        ["fish"] = """
            function __ist_complete
                set -l words (commandline -opc)
                set -l current (commandline -ct)
                set -l found ($words[1] __complete $words[2..] ":$current" 2>/dev/null)
                if set -q found[1]; printf '%s\n' $found; else; __fish_complete_path "$current"; end
            end
            complete -c ist -f -a '(__ist_complete)'
            """,
        ["powershell"] = """
            Register-ArgumentCompleter -Native -CommandName ist -ScriptBlock {
                param($current, $command, $cursor)
                $words = @($command.CommandElements | Select-Object -Skip 1 |
                    Where-Object { $_.Extent.EndOffset -lt $cursor } | ForEach-Object { $_.Extent.Text })
                ist __complete @words ":$current"
            }
            """,
    };

    private readonly Argument<string> shell;

    public CompletionCommand()
        : base("completion", "Print the script that makes a shell complete ist's commands and options.")
    {
        shell = AddArgument("SHELL", $"One of: {string.Join(", ", Scripts.Keys)}.");
        shell.CompletionSources.Add([.. Scripts.Keys]);
        shell.HelpName = "SHELL";
    }

    public override IReadOnlyList<string> Examples =>
        ["eval \"$(ist completion bash)\"", "ist completion fish > ~/.config/fish/completions/ist.fish"];

    public override Task<ExitCode> RunAsync(Invocation call)
    {
        var script = Scripts.GetValueOrDefault(call.Value(shell))
            ?? throw CommandException.BadInput(Suggestion.Unknown("shell", call.Value(shell), Scripts.Keys));
        Array.ForEach(script.ReplaceLineEndings("\n").Split('\n'), call.Out.Line);
        return Task.FromResult(ExitCode.Done);
    }
}
