using System.Reflection;
using System.Xml.Linq;
using IstPlatform.Studies;

namespace IstPlatform.Server.Tests;

/// <summary>The platform knows no species, and a bundled model can do nothing that somebody else's cannot.</summary>
public sealed class LayoutTests
{
    [Theory]
    [InlineData("Numerics")]
    [InlineData("Procedures")]
    [InlineData("Modelling")]
    [InlineData("Studies")]
    [InlineData("Engine")]
    [InlineData("Ledger")]
    [InlineData("Grains")]
    [InlineData("Client")]
    [InlineData("Reports")]
    [InlineData("Server")]
    [InlineData("Embedded")]
    public void A_project_of_the_platform_refers_to_no_model(string name)
    {
        var project = XDocument.Load(Path.Combine(Repository.Root, "src", $"IstPlatform.{name}", $"IstPlatform.{name}.csproj"));
        var paths = project.Descendants("ProjectReference").Concat(project.Descendants("Import")).SelectMany(item => item.Attributes());

        Assert.DoesNotContain(
            paths.Select(path => path.Value).Concat(OwnReferences(Assembly.Load($"IstPlatform.{name}"))),
            reference =>
                reference.Contains("Models", StringComparison.Ordinal) || reference.Contains("Interchange", StringComparison.Ordinal));
    }

    [Fact]
    public void A_bundled_model_refers_only_to_the_published_packages()
    {
        var models = ModelCatalog.Bundled.Assemblies.ToList();
        var friends = typeof(Modelling.Model).Assembly.GetCustomAttributes<System.Runtime.CompilerServices.InternalsVisibleToAttribute>();

        Assert.Equal(["dispersal", "msyr", "tuna", "whale"], ModelCatalog.Bundled.All.Select(model => model.Name));
        Assert.Empty(models.SelectMany(OwnReferences).Except(["IstPlatform.Modelling", "IstPlatform.Numerics", "IstPlatform.Procedures"]));
        Assert.Empty(friends.Select(friend => friend.AssemblyName).Intersect(models.Select(model => model.GetName().Name)));
    }

    private static IEnumerable<string> OwnReferences(Assembly assembly) =>
        assembly.GetReferencedAssemblies().Select(each => each.Name!)
            .Where(name => name.StartsWith("IstPlatform", StringComparison.Ordinal));
}
