using System.Reflection;
using IstPlatform.Client;
using IstPlatform.Procedures;

namespace IstPlatform.Server.Tests;

/// <summary>Holds the two published libraries to tests/fixtures/public-api.txt. The generated messages are held by their protos.</summary>
public class PublicApiTests
{
    private const BindingFlags Own = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;
    private static readonly string Baseline = Path.Combine(Repository.Root, "tests", "fixtures", "public-api.txt");

    [Fact]
    public void Nothing_that_was_published_has_changed_and_all_that_is_published_is_on_record()
    {
        var recorded = File.ReadAllLines(Baseline);

        Assert.Empty(recorded.Except(Current()));
        Assert.True(!Current().Except(recorded).Any(), "There are new members. Run the explicit test beside this one to record them.");
    }

    /// <summary>It only adds, so it cannot hide a break.</summary>
    [Fact(Explicit = true)]
    public void Record_new_members() =>
        File.WriteAllLines(Baseline, [.. File.ReadAllLines(Baseline).Union(Current()).Order(StringComparer.Ordinal)]);

    /// <summary>An interface's line counts its abstract members, since a new one would break those who implement it.</summary>
    private static IEnumerable<string> Current() =>
        from type in new[] { typeof(IstClient), typeof(IProcedure) }.SelectMany(each => each.Assembly.GetExportedTypes())
        where type.Namespace != typeof(V1.Review).Namespace
        from line in type.GetMembers(Own).Where(member => member is not (PropertyInfo or Type)).Select(Describe)
            .Append(type.IsInterface ? $"{type.GetMethods().Count(method => method.IsAbstract)} abstract members" : $"a {type.BaseType}")
        select $"{type}: {line}";

    private static string Describe(MemberInfo member) => member switch
    {
        MethodBase method => $"{method} [{string.Join(", ", method.GetParameters().Select(each => each.Name))}]",
        FieldInfo { IsLiteral: true } constant => $"{constant} = {constant.GetRawConstantValue()}",
        _ => $"{member}",
    };
}
