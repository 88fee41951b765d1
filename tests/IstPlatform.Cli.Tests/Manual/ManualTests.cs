using System.Text.RegularExpressions;

namespace IstPlatform.Cli.Tests.Manual;

/// <summary>Holds the README and docs/ to the program.</summary>
public partial class ManualTests
{
    /// <summary>These make the studies and reviews that the other pages use, so they are followed first.</summary>
    private static readonly string[] FirstPages = ["README.md", "docs/installing.md", "docs/tutorial.md", "docs/reviews.md"];

    private static readonly ShellLine[] Lines = [.. Page.All.SelectMany(page => page.ShellLines)];

    [Fact]
    public void Every_link_leads_to_a_file_or_heading_and_every_page_is_in_the_readme()
    {
        var headings = Page.All.SelectMany(page => page.Anchors, (page, anchor) => (page.FullPath, anchor)).ToHashSet();

        Assert.All(Page.All.SelectMany(page => page.Links), link =>
            Assert.True(link.Anchor.Length == 0 ? Path.Exists(link.Path) : headings.Contains(link), $"{link} leads nowhere."));
        Assert.Empty(Page.All.Skip(1).Select(page => page.FullPath).Except(Page.All[0].Links.Select(link => link.Path)));
    }

    [Fact]
    [Trait("Tier", "Long")]
    public async Task The_commands_of_every_page_work_as_written()
    {
        var absent = Array.Find(["bash", "curl", "openssl", "python3"], program => TestPrograms.Find(program) is null);
        Assert.SkipWhen(absent is not null, $"{absent} is not installed.");
        await using var reader = new Reader();
        await reader.MakeDatabaseAsync();
        var printed = new Dictionary<string, string>();
        var pages = FirstPages.Union(Page.All.Select(page => page.Name));

        await Assert.AllAsync(pages, async name => printed[name] = await reader.FollowAsync(Page.All.Single(page => page.Name == name)));

        Assert.Contains("pooled: rejected", printed["docs/tutorial.md"], StringComparison.Ordinal);
        Assert.Contains("high catch series, 1978, sub-area 2, females: 5 → 55", printed["docs/reviews.md"], StringComparison.Ordinal);
    }

    [Fact]
    public void Every_entry_on_the_list_of_what_is_not_run_is_still_in_the_manual() =>
        Assert.All(NotRun.All, entry => Assert.True(Lines.Any(entry.Covers), $"No command starts with '{entry.Start}'."));

    /// <summary>This covers the commands that are not run, and those in prose and tables.</summary>
    [Fact]
    public async Task Every_command_and_flag_of_ist_that_is_shown_exists()
    {
        using var here = new Workspace().KeepWarm();
        var shown = Lines.Select(line => line.Text).Concat(Page.All.SelectMany(page => page.Mentions))
            .SelectMany(text => Ist().Matches(text));
        foreach (var same in shown.GroupBy(call => call.Groups["command"].Value))
        {
            var help = (await here.IstAsync([.. same.Key.Split(' '), "--help"])).With(0).Output;
            Assert.Contains($"ist {same.Key}", help, StringComparison.Ordinal);
            Assert.All(same.SelectMany(call => Flag().Matches(call.Value)), flag => Assert.Matches($"{flag.Value}[ ,]", help));
        }
    }

    [Fact]
    public void The_paths_tests_and_benchmark_flags_exist_that_are_named_by_commands_which_are_not_run()
    {
        var (tests, benchmarks) = (CodeIn("tests"), CodeIn("tests/IstPlatform.Benchmarks"));
        Assert.All(Lines.Where(line => NotRun.All.Any(entry => entry.Covers(line))), line =>
        {
            Assert.All(CheckoutPath().Matches(line.Text), path => Assert.True(Path.Exists(Path.Combine(Repository.Root, path.Value))));
            Assert.All(TestName().Matches(line.Text), name => Assert.True(
                Regex.IsMatch(tests, $@"\b(class|void|Task|namespace) \w*{name.Groups["name"].Value}"), $"There is no {name.Value}"));
            Assert.All(line.Text.StartsWith("tests/bench", StringComparison.Ordinal) ? Flag().Matches(line.Text).ToList() : [],
                flag => Assert.Contains($"\"{flag.Value}\"", benchmarks, StringComparison.Ordinal));
        });

        static string CodeIn(string folder) => string.Concat(
            Directory.EnumerateFiles(Path.Combine(Repository.Root, folder), "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText));
    }

    [GeneratedRegex(@"(?<=(^|[ (])(\./)?)ist (?<command>(token|model) [a-z]+|[a-z]+)[^#&|>)]*")]
    private static partial Regex Ist();

    [GeneratedRegex(@"(?<=\s)--?[a-z][a-z-]*")]
    private static partial Regex Flag();

    [GeneratedRegex(@"(?<=^| )(deploy|examples|scripts|src|tests)/\S+")]
    private static partial Regex CheckoutPath();

    [GeneratedRegex(@"-(class|method) '[^']*?(?<name>\w+)\*?'|-namespace (?<name>\S+)")]
    private static partial Regex TestName();
}
