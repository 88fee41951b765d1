using System.Reflection;
using System.Runtime.Loader;
using IstPlatform.Engine;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;
using IstPlatform.Studies;

namespace IstPlatform.Cli.Models;

/// <summary>A kind of computation, as its <see cref="ComputationKindAttribute"/> declares it.</summary>
internal sealed record DeclaredKind(string Name, int Version)
{
    public static IEnumerable<DeclaredKind> In(IEnumerable<Assembly> assemblies) => assemblies.SelectMany(each => each.GetTypes())
        .Where(type => !type.IsAbstract && type.IsAssignableTo(typeof(Computation)))
        .Select(type => type.GetCustomAttribute<ComputationKindAttribute>() is { } kind
            ? new DeclaredKind(kind.Name, kind.Version)
            : throw new ModelException($"the computation {type.FullName} has no [ComputationKind]"));

    public override string ToString() => $"{Name} {Version}";
}

/// <summary>The models of one build, loaded in a context of their own so that no two builds' dependencies can clash.</summary>
internal sealed record LoadedModels(ModelCatalog Catalog, DeclaredKind[] Kinds)
{
    private static readonly Lazy<DeclaredKind[]> OwnKinds =
        new(() => [.. DeclaredKind.In([.. ModelCatalog.Bundled.Assemblies, typeof(Model).Assembly, typeof(Tuning).Assembly])]);

    public string[] Names => [.. Catalog.All.Select(model => model.Name)];

    /// <summary>This runs the models' constructors.</summary>
    /// <exception cref="ModelException">It has no model, a model fails, or a name is one of ours.</exception>
    public static LoadedModels From(ModelBuild build)
    {
        // Standard output is for results, which a model's own messages must not spoil.
        Console.SetOut(Console.Error);
        try
        {
            var context = new ModelLoadContext(build);
            var main = context.LoadFromAssemblyPath(build.PathOf(build.Name));
            Assembly[] all = [.. build.ModellingAssemblies.Select(name => context.LoadFromAssemblyPath(build.PathOf(name)))];
            var kinds = DeclaredKind.In(all).OrderBy(kind => kind.Name, StringComparer.Ordinal);
            var loaded = new LoadedModels(new ModelCatalog(ModelCatalog.Of(main).All, all), [.. kinds]);
            loaded.Check(build);
            return loaded;
        }
        catch (Exception error) when (error is not ModelException)
        {
            var cause = (error as ReflectionTypeLoadException)?.LoaderExceptions[0] ?? error.GetBaseException();
            var failed = error is TargetInvocationException ? "a model's constructor threw" : "loading it threw";
            throw new ModelException($"{failed} {cause.GetType().Name}: {cause.Message.Trim().TrimEnd('.')}");
        }
    }

    private static void RequireDistinct(string what, IEnumerable<string> names, IEnumerable<string> ours)
    {
        var taken = new HashSet<string>(ours, StringComparer.OrdinalIgnoreCase);
        foreach (var same in names.GroupBy(name => name, StringComparer.OrdinalIgnoreCase))
        {
            if (same.Count() > 1 || taken.Contains(same.Key))
            {
                var owner = same.Count() > 1 ? "another in the same build" : "one that comes with ist";
                throw new ModelException($"the name of the {what} '{same.Key}' is taken by {owner}");
            }
        }
    }

    private void Check(ModelBuild build)
    {
        if (Catalog.All.Count == 0)
        {
            throw new ModelException($"there is no model in {build.Name}.dll: no public class derives from {typeof(Model).FullName}");
        }

        foreach (var model in Catalog.All)
        {
            if (!ModelFolder.IsName(model.Name))
            {
                throw new ModelException($"'{model.Name}' cannot name a model: use at most 64 letters, digits, '-' and '_'");
            }

            if (model is not { Quantities: not null, Presentation: not null, TrialSettings: not null, VariantSettings: not null })
            {
                throw new ModelException($"the model '{model.Name}' gives null for its quantities, its presentation or its settings");
            }
        }

        RequireDistinct("model", Names, ModelCatalog.Bundled.All.Select(model => model.Name));
        RequireDistinct("kind of computation", Kinds.Select(kind => kind.Name), OwnKinds.Value.Select(kind => kind.Name));
    }

    /// <summary>Leaves .NET and our own packages to the program's context.</summary>
    private sealed class ModelLoadContext(ModelBuild build) : AssemblyLoadContext(build.Name)
    {
        protected override Assembly? Load(AssemblyName assemblyName) =>
            build.Assemblies.Contains(assemblyName.Name) ? LoadFromAssemblyPath(build.PathOf(assemblyName.Name!)) : null;
    }
}
