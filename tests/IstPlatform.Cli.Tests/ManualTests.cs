using System.Text.RegularExpressions;

namespace IstPlatform.Cli.Tests;

/// <summary>Holds the README and docs/ to the program.</summary>
public partial class ManualTests
{
    private static readonly string[] Pages =
        [Path.Combine(Repository.Root, "README.md"), .. Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md")];

    [Fact]
    public void Every_link_leads_to_a_file_and_every_page_is_in_the_readme()
    {
        var links = Pages.ToDictionary(page => page, page => Link().Matches(File.ReadAllText(page))
            .Select(link => Path.GetFullPath(Path.Combine(Path.GetDirectoryName(page)!, link.Value))).ToList());

        Assert.Empty(links.Values.SelectMany(targets => targets).Where(target => !Path.Exists(target)).ToList());
        Assert.Empty(Pages[1..].Except(links[Pages[0]]));
    }

    /// <summary>This covers the commands that cannot be run here, such as those for a cluster.</summary>
    [Fact]
    public async Task Every_command_and_flag_that_is_shown_exists()
    {
        using var here = new Workspace();
        var shown = Pages.SelectMany(page => Commands(File.ReadAllText(page)));
        foreach (var same in shown.GroupBy(words => string.Join(' ', words.Take(words[0] == "token" ? 2 : 1))))
        {
            var help = (await here.IstAsync([.. same.Key.Split(' '), "--help"])).With(0).Output;
            Assert.Contains($"ist {same.Key}", help, StringComparison.Ordinal);
            Assert.All(same.SelectMany(words => words).Where(word => word.StartsWith('-')), flag => Assert.Matches($"{flag}[ ,]", help));
        }
    }

    /// <summary>The bundled studies get two replicates, and the commands go through one server, which saves each its start.</summary>
    [Fact]
    public async Task The_walks_through_the_readme_the_tutorial_and_a_review_work_as_written()
    {
        foreach (var pages in new string[][] { ["README.md", "docs/tutorial.md", "docs/installing.md"], ["docs/reviews.md"] })
        {
            using var here = new Workspace();
            await using var server = await Served.StartAsync(here);
            Directory.CreateDirectory(here["studies"]);
            Directory.Move(here.Copy("brydes"), here["studies/brydes"]);
            Shrink(here, "studies/brydes");
            foreach (var page in pages)
            {
                var printed = await FollowAsync(here, File.ReadAllText(Path.Combine(Repository.Root, page)));
                Assert.True(page != "docs/tutorial.md" || printed.Contains("pooled: rejected", StringComparison.Ordinal), printed);
            }
        }
    }

    /// <summary>Writes the page's files, makes the edits that it describes, and runs its commands.</summary>
    private static async Task<string> FollowAsync(Workspace here, string page)
    {
        foreach (Match file in NamedFile().Matches(page))
        {
            Directory.CreateDirectory(Path.GetDirectoryName(here[file.Groups["path"].Value])!);
            File.WriteAllText(here[file.Groups["path"].Value], file.Groups["text"].Value);
        }

        var printed = "";
        foreach (var words in Commands(page).Where(words => words[0] != "serve"))
        {
            if (words is ["plan", "my-brydes"])
            {
                BrydesEdits.AmendHighSeries(here, "my-brydes");
            }
            else if (words is [.., "The 2012 Implementation Review"])
            {
                BrydesEdits.RollForward(here, "my-brydes");
            }

            printed += (await here.IstAsync(words)).With(0).Output;
            if (words is ["new", _, var folder])
            {
                Shrink(here, folder);
            }
        }

        return printed;
    }

    private static void Shrink(Workspace here, string study) => here.Edit($"{study}/study.yaml", "\nreplicates: 100", "\nreplicates: 2");

    /// <summary>The words after <c>ist</c> in each line of a page's shell blocks that starts with it.</summary>
    private static IEnumerable<string[]> Commands(string page) =>
        from block in ShellBlock().Matches(page)
        from line in IstLine().Matches(block.Value.Replace("\\\n", "", StringComparison.Ordinal))
        select Word().Matches(line.Value).Select(word => word.Value.Trim('"', '\'')).ToArray();

    [GeneratedRegex(@"(?<=\]\()(?!https?:)[^)#]+")]
    private static partial Regex Link();

    [GeneratedRegex("```sh\n.*?```", RegexOptions.Singleline)]
    private static partial Regex ShellBlock();

    [GeneratedRegex(@"(?<=^ *(\./)?ist )[^#&|>\n]+", RegexOptions.Multiline)]
    private static partial Regex IstLine();

    [GeneratedRegex("\"[^\"]*\"|'[^']*'|\\S+")]
    private static partial Regex Word();

    [GeneratedRegex("\n`(?<path>[^`\n]+)`\n\n```[a-z]+\n(?<text>.*?)```", RegexOptions.Singleline)]
    private static partial Regex NamedFile();
}
