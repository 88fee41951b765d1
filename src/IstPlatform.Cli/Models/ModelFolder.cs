using System.Text.Json;
using IstPlatform.Embedded;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Cli.Models;

/// <summary>What was installed by one <c>ist model add</c>.</summary>
/// <param name="Code">The <see cref="ModelBuild.Hash"/>.</param>
internal sealed record Installation(string[] Models, string Assembly, Digest Code, DeclaredKind[] Kinds);

/// <summary>
/// The folder of installed models, which is outside every ledger. A build has a folder named after its first model, which holds
/// <c>installed.json</c> and a folder of assemblies named by their hash. Those of a replaced build stay, since a server may be using them.
/// </summary>
internal sealed class ModelFolder(string path)
{
    public const string Variable = "IST_MODELS";

    private const string RecordName = "installed.json";
    private const int CodeDigits = 12;

    public static ModelFolder Local => new(Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } named
        ? Path.GetFullPath(named)
        : Path.Combine(Path.GetDirectoryName(DataFolder.DefaultPath)!, "models"));

    public string Root => path;

    /// <summary>The builds' folders. A user with no home has none, since a relative path could lead to anybody's code.</summary>
    public IEnumerable<string> Entries => Path.IsPathRooted(path) && Directory.Exists(path)
        ? Directory.GetDirectories(path).Where(each => File.Exists(Path.Combine(each, RecordName)))
            .Select(each => Path.GetFileName(each)).Order(StringComparer.Ordinal)
        : [];

    /// <summary>A line for each version of a kind that was ever installed here, with the hash of its code. It outlasts a removal.</summary>
    private string History => Path.Combine(path, "versions.txt");

    public static bool IsName(string? name) =>
        name is { Length: > 0 and <= 64 } && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_');

    public static string Short(Digest code) => code.ToString()[..CodeDigits];

    /// <summary>Null where its record is damaged.</summary>
    public Installation? Read(string entry)
    {
        try
        {
            var found = Canonical.FromBytes<Installation>(File.ReadAllBytes(Path.Combine(path, entry, RecordName)));
            return found is { Models: [_, ..], Assembly: not null, Kinds: not null } ? found : null;
        }
        catch (Exception error) when (error is JsonException or FormatException or IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public string[] ModelsOf(string entry) => Read(entry)?.Models ?? [entry];

    /// <exception cref="ModelException">It cannot be used.</exception>
    public LoadedModels Load(string entry)
    {
        var installed = Read(entry) ?? throw new ModelException($"its {RecordName} is damaged");
        var main = Path.Combine(path, entry, Short(installed.Code), $"{installed.Assembly}.dll");
        var build = File.Exists(main) ? ModelBuild.Find(main) : null;
        return build?.Hash() == installed.Code
            ? LoadedModels.From(build)
            : throw new ModelException("its files are no longer those that were installed");
    }

    /// <summary>Installs a build, in place of an earlier build of the same assembly and models.</summary>
    /// <returns>Whether it replaced one, and the kinds whose versions were last installed with other code.</returns>
    /// <exception cref="ModelException">It is no model, or one of its names is taken.</exception>
    public (Installation Installed, bool Replaces, DeclaredKind[] Unraised) Add(ModelBuild build)
    {
        var loaded = LoadedModels.From(build);
        var added = new Installation(loaded.Names, build.Name, build.Hash(), loaded.Kinds);
        var replaced = Entries.Where(entry => IsReplaced(entry, added)).ToList();
        if (!Path.IsPathRooted(path))
        {
            throw new ModelException($"this user has no home folder; set {Variable} to a folder for models");
        }

        var record = Path.Combine(path, added.Models[0], RecordName);
        build.CopyTo(Path.Combine(path, added.Models[0], Short(added.Code)));
        File.WriteAllBytes($"{record}.new", Canonical.ToBytes(added));
        File.Move($"{record}.new", record, overwrite: true);
        replaced.Where(entry => !entry.Equals(added.Models[0], StringComparison.OrdinalIgnoreCase)).ToList().ForEach(Remove);

        var history = File.Exists(History) ? File.ReadAllLines(History) : [];
        File.AppendAllLines(History, added.Kinds.Select(LineOf));
        return (added, replaced.Count > 0, [.. added.Kinds.Where(HadOtherCode)]);

        string LineOf(DeclaredKind kind) => $"{kind} {added.Code}";

        bool HadOtherCode(DeclaredKind kind) =>
            history.LastOrDefault(line => line.StartsWith($"{kind} ", StringComparison.Ordinal)) is { } last && last != LineOf(kind);
    }

    public void Remove(string entry) => Directory.Delete(Path.Combine(path, entry), recursive: true);

    /// <exception cref="ModelException">It is another build, and has one of the new one's names.</exception>
    private bool IsReplaced(string entry, Installation added)
    {
        var (other, models) = (Read(entry), ModelsOf(entry));
        var model = added.Models.Intersect(models, StringComparer.OrdinalIgnoreCase).FirstOrDefault();
        if (model is not null && (other is null || (other.Assembly == added.Assembly && models.Contains(model))))
        {
            return true;
        }

        var kind = added.Kinds.IntersectBy(other?.Kinds.Select(each => each.Name) ?? [], each => each.Name).FirstOrDefault();
        var taken = model is not null ? $"model '{model}'" : kind is not null ? $"kind of computation '{kind.Name}'" : null;
        return taken is null ? false : throw new ModelException(
            $"the name of the {taken} is taken by the installed {other!.Assembly}.dll. Rename it, or run `ist model remove {entry}`");
    }
}
