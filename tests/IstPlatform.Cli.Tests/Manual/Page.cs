using System.Text.RegularExpressions;

namespace IstPlatform.Cli.Tests.Manual;

/// <summary>One command of a shell block, with its continuation lines joined.</summary>
internal sealed record ShellLine(string Page, int Number, string Text, string Block)
{
    public override string ToString() => $"{Page}:{Number}: {Text}";
}

/// <summary>The README, or a page of docs/.</summary>
/// <param name="Name">Its path from the root of the checkout.</param>
internal sealed partial record Page(string Name, string Text)
{
    public static IReadOnlyList<Page> All { get; } =
    [
        .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}")
            .Order(StringComparer.Ordinal).Prepend("README.md")
            .Select(name => new Page(name, File.ReadAllText(Path.Combine(Repository.Root, name)))),
    ];

    public string FullPath => Path.Combine(Repository.Root, Name);

    /// <summary>Those within the checkout. The anchor is empty where a link has none.</summary>
    public IEnumerable<(string Path, string Anchor)> Links =>
        from link in Link().Matches(Text)
        let path = link.Groups["path"].Value
        select (path.Length == 0 ? FullPath : Path.GetFullPath(path, Path.GetDirectoryName(FullPath)!), link.Groups["anchor"].Value);

    /// <summary>Of its headings, as GitHub spells them.</summary>
    public IEnumerable<string> Anchors =>
        from heading in Heading().Matches(Block().Replace(Text, ""))
        select Punctuation().Replace(heading.Groups[1].Value, "").Replace(' ', '-').ToLowerInvariant();

    public IEnumerable<ShellLine> ShellLines =>
        from block in Blocks("sh", "bash", "shell", "console")
        from line in Command().Matches(block.Value)
        select new ShellLine(
            Name, 1 + Text.AsSpan(0, block.Index + line.Index).Count('\n'), Continuation().Replace(line.Value, "").Trim(), block.Value);

    /// <summary>What stands between backticks in the prose.</summary>
    public IEnumerable<string> Mentions => Mention().Matches(Block().Replace(Text, "")).Select(mention => mention.Groups[1].Value);

    /// <summary>The blocks that stand below a line that is only a path in backticks.</summary>
    public IEnumerable<(string Path, string Text)> Files =>
        NamedFile().Matches(Text).Select(file => (file.Groups["path"].Value, file.Groups["text"].Value));

    /// <summary>The text of the one block in that language that holds those words.</summary>
    public string BlockWith(string language, string words) =>
        Assert.Single(Blocks(language), block => block.Value.Contains(words, StringComparison.Ordinal)).Value;

    private IEnumerable<Group> Blocks(params string[] languages) =>
        Block().Matches(Text).Where(block => languages.Contains(block.Groups["language"].Value)).Select(block => block.Groups["text"]);

    [GeneratedRegex(@"\]\((?!https?:)(?<path>[^)#]*)#?(?<anchor>[^)]*)\)")]
    private static partial Regex Link();

    [GeneratedRegex("^#+ (.*)", RegexOptions.Multiline)]
    private static partial Regex Heading();

    [GeneratedRegex(@"[^\w -]")]
    private static partial Regex Punctuation();

    [GeneratedRegex("^ *```(?<language>[a-z]*)\n(?<text>.*?)^ *```", RegexOptions.Singleline | RegexOptions.Multiline)]
    private static partial Regex Block();

    [GeneratedRegex(@"^ *[^ #\n](.*\\\n)*.*", RegexOptions.Multiline)]
    private static partial Regex Command();

    [GeneratedRegex(@"\\\n *")]
    private static partial Regex Continuation();

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Mention();

    [GeneratedRegex("\n`(?<path>[^`\n]+)`\n\n```[a-z]+\n(?<text>.*?)```", RegexOptions.Singleline)]
    private static partial Regex NamedFile();
}
