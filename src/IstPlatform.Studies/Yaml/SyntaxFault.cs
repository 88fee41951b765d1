using YamlDotNet.Core;

namespace IstPlatform.Studies.Yaml;

/// <summary>Says what stopped the YAML parser, in words for someone who has not met YAML.</summary>
internal static class SyntaxFault
{
    /// <param name="reached">The line of the last thing that was parsed.</param>
    public static (int Line, string Cause) Explain(Exception error, string text, int reached)
    {
        var lines = text.ReplaceLineEndings("\n").Split('\n');
        var line = error is YamlException yaml ? (int)yaml.Start.Line : reached;

        // The parser blames a tab on the first line of the map that holds it.
        var tabbed = Array.FindIndex(lines, each => each.TrimStart(' ').StartsWith('\t') && each.Trim() is [not '#', ..]);
        if (error is SyntaxErrorException or SemanticErrorException && tabbed >= 0 && Says(" tab "))
        {
            return (tabbed + 1, "a tab indents this line; use spaces");
        }

        var cause = error switch
        {
            SyntaxErrorException or SemanticErrorException => Plainly() ?? $"this is not valid YAML. {error.Message}",
            YamlException => error.Message,
            _ => "this is not valid YAML; look for an unclosed bracket or quote",
        };
        var unseen = Array.FindIndex(lines, each => each.Contains(":\u00A0", StringComparison.Ordinal));
        return (line, unseen < 0 ? cause : $"{cause} (line {unseen + 1} has a no-break space after a colon)");

        bool Says(string words) => error.Message.Contains(words, StringComparison.OrdinalIgnoreCase);

        string? Plainly() =>
            Says("invalid mapping") || Says("mapping values are not allowed")
                ? "a value here holds a colon; put it in quotes or, if it is a setting, line it up with those above"
            : Says("did not find expected key")
                ? "a setting was expected; check the indentation here and just above, and that a space follows each colon"
            : Says("hexadecimal") || Says("escape")
                ? "a backslash within double quotes starts an escape; use single quotes, and / in a path"
            : null;
    }
}
