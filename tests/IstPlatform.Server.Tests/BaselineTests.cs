using System.Reflection;
using System.Runtime.CompilerServices;
using System.Xml.Linq;
using IstPlatform.Client;
using IstPlatform.Engine;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Differentiation;
using IstPlatform.Numerics.Optimisation;
using IstPlatform.Procedures;
using IstPlatform.Studies;
using Microsoft.AspNetCore.Grpc.JsonTranscoding;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace IstPlatform.Server.Tests;

public sealed class BaselineTests
{
    private const BindingFlags Own = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;

    private static readonly Type[] PromisedNumerics =
    [
        typeof(PortableMath), typeof(RandomStream), typeof(IReal<>), typeof(Real), typeof(Dual), typeof(RealFunctions),
        typeof(BoundedGaussNewton), typeof(IObjective), typeof(Term), typeof(Term<>), typeof(Minimum), typeof(Root),
    ];

    /// <summary>
    /// The generated messages are held by their protos. The abstract members of an interface or a class are counted, since a new one
    /// would break those who implement it.
    /// </summary>
    [Fact]
    public void The_published_libraries_keep_every_member() => Assert.Empty(new Baseline("public-api").Differences(
        from type in new[] { typeof(IstClient), typeof(IProcedure), typeof(Model) }.SelectMany(each => each.Assembly.GetExportedTypes())
            .Concat(PromisedNumerics)
        where type.Namespace != typeof(V1.Review).Namespace
        from line in type.GetMembers(Own).Where(member => member is not Type).SelectMany(Describe)
            .Concat(type.GetInterfaces().Where(each => each.IsVisible).Select(each => $"implements {each}"))
            .Concat(type is { IsAbstract: true, IsSealed: false }
                ? [$"{type.GetMethods().Count(method => method.IsAbstract)} abstract members"] : [])
            .Concat(type.IsInterface ? [] : [$"a {(type.IsAbstract ? "abstract " : "")}{(type.IsSealed ? "sealed " : "")}{type.BaseType}"])
        select $"{type}: {line}"));

    [Fact]
    public void Every_public_type_of_the_modelling_package_has_a_summary()
    {
        var modelling = typeof(Model).Assembly;
        var summarised = XDocument.Load(Path.ChangeExtension(modelling.Location, ".xml")).Descendants("summary")
            .Select(summary => summary.Parent!.Attribute("name")?.Value);

        Assert.Empty(modelling.GetExportedTypes().Where(type => !type.IsNested).Select(type => $"T:{type.FullName}").Except(summarised));
    }

    [Fact]
    public void The_readme_of_the_numerics_package_names_what_is_promised() => Assert.Equal(
        File.ReadLines(Path.Combine(Repository.Root, "src", "IstPlatform.Numerics", "README.md"))
            .Where(line => line.StartsWith("| `", StringComparison.Ordinal))
            .SelectMany(line => line.Split('|')[1].Replace("`", "", StringComparison.Ordinal).Split(',', StringSplitOptions.TrimEntries)),
        PromisedNumerics.Select(type => type.Name.Split('`')[0]).Distinct());

    /// <summary>buf does not look at the routes of an RPC.</summary>
    [Fact]
    public async Task Every_route_stays_with_its_method_and_body()
    {
        await using var server = await TestServer.StartAsync(adjust: options => options with { GrpcPort = 0, HttpPort = 0 });

        Assert.Empty(new Baseline("routes").Differences(
            from endpoint in server.Server.Services.GetRequiredService<EndpointDataSource>().Endpoints.Cast<RouteEndpoint>()
            let call = endpoint.Metadata.GetMetadata<GrpcJsonTranscodingMetadata>()
            from verb in endpoint.Metadata.GetMetadata<HttpMethodMetadata>()?.HttpMethods ?? []
            where !endpoint.RoutePattern.RawText!.Contains("{unimplemented", StringComparison.Ordinal)
            select call is null ? $"{verb} {endpoint.RoutePattern.RawText}" : $"{call.MethodDescriptor.FullName} {call.HttpRule}"));
    }

    /// <summary>Events, manifests and outputs are stored under the names of their records, members and choices.</summary>
    [Fact]
    public void Stored_records_keep_their_names_and_shapes()
    {
        var events = typeof(LedgerEvent).Assembly.GetTypes().Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(LedgerEvent)));
        var outputs = ModelCatalog.Bundled.Assemblies.Append(typeof(Step).Assembly).Append(typeof(Tuning).Assembly)
            .SelectMany(assembly => assembly.GetTypes()).Select(type => type.BaseType)
            .Where(type => type is { IsGenericType: true } && type.GetGenericTypeDefinition() == typeof(Step<>))
            .Select(type => type!.GenericTypeArguments[0]);
        var fitHeader = typeof(StoredFit).GetNestedType("Header", BindingFlags.NonPublic)!;

        Assert.Empty(new Baseline("stored-records").Differences(
            events.Concat(outputs).Concat([typeof(Manifest), typeof(Fit), fitHeader])
                .SelectMany(type => Shape(type.Name, type, []))));
    }

    private static IEnumerable<string> Describe(MemberInfo member) => member switch
    {
        MethodBase method =>
        [
            $"{(method.IsStatic ? "static " : "")}{(IsInitOnly(method) ? "init " : "")}{method} "
                + $"[{string.Join(", ", method.GetParameters().Select(each => each.Name))}]",
            .. method.GetParameters().Where(each => each.IsOptional).Select(each => $"{method} may omit {each.Name}"),
        ],
        PropertyInfo property => [$"{property} is {(property.IsDefined(typeof(RequiredMemberAttribute)) ? "required" : "not required")}"],
        FieldInfo { IsLiteral: true } constant => [$"{constant} = {constant.GetRawConstantValue()}"],
        _ => [$"{member}"],
    };

    private static bool IsInitOnly(MethodBase method) =>
        (method as MethodInfo)?.ReturnParameter.GetRequiredCustomModifiers().Contains(typeof(IsExternalInit)) == true;

    /// <summary>A line for each path to a plain value, so that the name of a type within a record is free to change.</summary>
    private static IEnumerable<string> Shape(string path, Type type, Type[] within) => (Nullable.GetUnderlyingType(type) ?? type) switch
    {
        { IsArray: true } array => Shape($"{path}[]", array.GetElementType()!, within),
        { IsEnum: true } choice => Enum.GetNames(choice).Select(name => $"{path} = {name}"),
        var plain when plain == typeof(Digest) || within.Contains(plain) || !plain.Namespace!.StartsWith("Ist", StringComparison.Ordinal) =>
            [$"{path}: {plain.Name}"],
        var record => record.GetProperties().Where(member => member.SetMethod is { IsPublic: true })
            .SelectMany(member => Shape($"{path}.{member.Name}", member.PropertyType, [.. within, record])).DefaultIfEmpty(path),
    };
}
