using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace IstPlatform.Cli.Tests;

/// <summary>The shape that docs/architecture.md describes.</summary>
public partial class LayoutTests
{
    private static readonly string Source = Path.Combine(Repository.Root, "src");

    [Fact]
    public void Each_project_refers_only_to_those_above_it_in_the_manual()
    {
        var table = File.ReadAllText(Path.Combine(Repository.Root, "docs", "architecture.md")).Split("\n## ")[1];
        var order = FirstCell().Matches(table).Select(cell => $"IstPlatform.{cell}").ToList();
        var projects = Directory.GetFiles(Source, "*.csproj", SearchOption.AllDirectories)
            .ToDictionary(file => Path.GetFileNameWithoutExtension(file));

        Assert.Equal(projects.Keys.Order(), order.Order());
        Assert.All(order, (project, place) => Assert.Empty(XDocument.Load(projects[project]).Descendants("ProjectReference")
            .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value)).Except(order[..place])));
    }

    [GeneratedRegex(@"(?<=^\| `)[\w.]+", RegexOptions.Multiline)]
    private static partial Regex FirstCell();
}
