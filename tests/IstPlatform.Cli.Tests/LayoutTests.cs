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

        Assert.Equal(Directory.GetDirectories(Source).Select(Path.GetFileName).Order(), order.Order());
        Assert.All(order, (project, place) => Assert.Empty(
            XDocument.Load(Path.Combine(Source, project, $"{project}.csproj")).Descendants("ProjectReference")
                .Select(reference => Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value)).Except(order[..place])));
    }

    [Theory]
    [InlineData("Ledger")]
    [InlineData("Grains")]
    [InlineData("Reports")]
    [InlineData("Server")]
    public void The_platform_uses_no_model_by_name(string project) => Assert.All(
        Directory.GetFiles(Path.Combine(Source, $"IstPlatform.{project}"), "*.cs", SearchOption.AllDirectories),
        file => Assert.DoesNotMatch(@"\b(Models|Studies)\.(Whales|Tuna|Msyr|Genetics)\b", File.ReadAllText(file)));

    [GeneratedRegex(@"(?<=^\| `)\w+", RegexOptions.Multiline)]
    private static partial Regex FirstCell();
}
