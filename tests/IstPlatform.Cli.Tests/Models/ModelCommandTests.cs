using static IstPlatform.Cli.Tests.Models.TinyModel;

namespace IstPlatform.Cli.Tests.Models;

/// <summary>Installs tiny models, each compiled here. None of this needs a database.</summary>
[Trait("Tier", "Long")]
public sealed class ModelCommandTests : IDisposable
{
    private const string NameFromEnvironment = """Environment.GetEnvironmentVariable("NAME") ?? throw new Exception("no licence")""";

    private readonly Workspace here = new();

    [Fact]
    public async Task What_is_no_usable_model_is_refused_with_the_cause_and_nothing_is_installed()
    {
        File.WriteAllText(here["Notes.dll"], "not an assembly");
        await CompileAsync("future/IstPlatform.Modelling", """
            [assembly: System.Reflection.AssemblyVersion("99.0.0.0")] namespace IstPlatform.Modelling { public class Model { } }
            """);
        await CompileAsync("future/Later", "public class M : IstPlatform.Modelling.Model { }", here["future/IstPlatform.Modelling.dll"]);
        await CompileAsync("Empty", "public class Helper { }");
        await CompileAsync("odd/Odd", ModelCode(NameFromEnvironment, "summary"), ModellingAssembly);

        await RefusedAsync("missing.dll", "there is no such file or folder");
        await RefusedAsync("Notes.dll", "Notes.dll is not a .NET assembly");
        await RefusedAsync(".", "no assembly in this folder uses IstPlatform.Modelling");
        await RefusedAsync("Empty.dll", "there is no model in Empty.dll");
        await RefusedAsync("future", "built against IstPlatform.Modelling 99.0.0");
        await RefusedAsync("odd", "a model's constructor threw Exception: no licence");
        foreach (var (name, cause) in new[]
        {
            ("whale", "the name of the model 'whale' is taken by one that comes with ist"),
            ("../odd", "'../odd' cannot name a model"),
            ("odd", "the name of the kind of computation 'summary' is taken"),
        })
        {
            here.Variables["NAME"] = name;
            await RefusedAsync("odd/Odd.dll", cause);
        }

        Assert.False(Directory.Exists(here["models"]));
    }

    [Fact]
    public async Task Each_model_has_its_own_dependencies_and_one_that_is_broken_stops_only_its_own_studies()
    {
        foreach (var name in new[] { "cod", "eel" })
        {
            await CompileAsync($"{name}/Names", $$"""public static class Names { public static string Own() => "{{name}}"; }""");
            await CompileAsync($"{name}/Fish", ModelCode("Names.Own()", $"{name}-fit"), ModellingAssembly, here[$"{name}/Names.dll"]);
            File.WriteAllText(here[$"{name}/study.yaml"], $"name: s\nmodel: {name}\ntrials: {{T: {{}}}}\nvariants: {{V: {{}}}}\n");
            (await here.IstAsync("model", "add", name)).With(0);
            File.Delete(here[$"{name}/Names.dll"]);
        }

        await RefusedAsync("cod", "Fish.dll needs Names.dll, which is not beside it");
        File.WriteAllText(Directory.GetFiles(here["models/eel"], "Names.dll", SearchOption.AllDirectories).Single(), "damaged");

        (await here.IstAsync("check", "cod")).With(0);
        Assert.Contains("'eel': it is installed, but Names.dll is not", await ErrorsAsync("check", "eel"), StringComparison.Ordinal);
        var installed = (await here.JsonAsync("model", "list")).EnumerateArray()
            .Where(each => each.GetProperty("source").GetString() == "installed");
        Assert.Equal([("cod", false), ("eel", true)],
            installed.Select(each => (each.GetProperty("name").GetString(), each.GetProperty("problem").GetString() is not null)));
        (await here.IstAsync("model", "remove", "eel")).With(0);
        Assert.Contains("Install somebody else's model with `ist model add", await ErrorsAsync("check", "eel"), StringComparison.Ordinal);
        Assert.Contains("cannot be removed", await ErrorsAsync("model", "remove", "whale"), StringComparison.Ordinal);
        here.Edit("cod/study.yaml", "name: s", "name: s\nseed: 13");
        Assert.Contains("study.yaml: the model threw Exception", await ErrorsAsync("check", "cod"), StringComparison.Ordinal);
        Assert.False(Directory.Exists(here["data"]));
    }

    [Fact]
    public async Task New_code_under_an_old_version_gets_a_warning_even_after_a_removal_and_others_cannot_take_its_names()
    {
        await CompileAsync("first/Cod", ModelCode("\"cod\"", "cod-fit"), ModellingAssembly);
        await CompileAsync("edited/Cod", ModelCode("\"cod\"", "cod-fit") + "class More { }", ModellingAssembly);
        await CompileAsync("raised/Cod", ModelCode("\"cod\"", "cod-fit", version: 2), ModellingAssembly);
        await CompileAsync("rival/Rival", ModelCode(NameFromEnvironment, "cod-fit"), ModellingAssembly);

        Assert.Equal("", await AddAsync("first"));
        Assert.Equal("", await AddAsync("first"));
        Assert.Contains("versions of its computations have not: cod-fit 1", await AddAsync("edited"), StringComparison.Ordinal);
        (await here.IstAsync("model", "remove", "cod")).With(0);
        Assert.Contains("cod-fit 1", await AddAsync("first"), StringComparison.Ordinal);
        Assert.Equal("", await AddAsync("raised"));

        here.Variables["NAME"] = "cod";
        await RefusedAsync("rival", "the name of the model 'cod' is taken by the installed Cod.dll");
        here.Variables["NAME"] = "haddock";
        await RefusedAsync("rival", "the name of the kind of computation 'cod-fit' is taken by the installed Cod.dll");

        async Task<string> AddAsync(string path) => (await here.IstAsync("model", "add", path)).With(0).Errors;
    }

    public void Dispose() => here.Dispose();

    private async Task<string> ErrorsAsync(params string[] words) => (await here.IstAsync(words)).With(2).Errors;

    private async Task RefusedAsync(string path, string cause) =>
        Assert.Contains(cause, await ErrorsAsync("model", "add", path), StringComparison.Ordinal);

    private Task CompileAsync(string path, string code, params string[] references) =>
        TinyModel.CompileAsync(here, path, code, references);
}
