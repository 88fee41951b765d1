using System.CommandLine;
using System.CommandLine.Completions;

namespace IstPlatform.Cli.CommandLine;

/// <summary>Answers a shell's script: <c>ist __complete WORD... :START</c>. The colon keeps an empty start from being dropped.</summary>
internal static class Completion
{
    public const string Word = "__complete";

    /// <summary>The words that could come next. With none, the shell offers files.</summary>
    public static IEnumerable<string> Of(RootCommand root, string[] before, string start)
    {
        Command command = root;
        Option? awaitingValue = null;
        var arguments = 0;
        foreach (var word in before.Where(word => word != "="))
        {
            if (awaitingValue is not null)
            {
                awaitingValue = null;
            }
            else if (word.StartsWith('-'))
            {
                awaitingValue = Options().FirstOrDefault(option =>
                    option.Arity.MinimumNumberOfValues > 0 && (option.Name == word || option.Aliases.Contains(word)));
            }
            else if (command.Subcommands.FirstOrDefault(each => each.Name == word) is { } inner)
            {
                command = inner;
            }
            else
            {
                arguments++;
            }
        }

        var argument = command.Arguments.ElementAtOrDefault(arguments);
        var candidates = (awaitingValue, start) switch
        {
            ({ HelpName: { } choices }, _) when choices.Contains('|') => choices.Split('|'),
            (not null, _) => [],
            (_, ['-', ..]) => Options().Select(option => option.Name),
            _ => argument?.GetCompletions(CompletionContext.Empty).Select(item => item.Label)
                ?? command.Subcommands.Where(each => !each.Hidden).Select(each => each.Name),
        };
        return candidates.Where(each => each.StartsWith(start, StringComparison.Ordinal)).Distinct().Order(StringComparer.Ordinal);

        IEnumerable<Option> Options() =>
            command.Options.Concat(root.Options.Where(option => option.Recursive)).Where(option => !option.Hidden);
    }
}
