using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Engines;

/// <summary>
/// The list of the engines that were installed here, which may run without further leave. It is a text file outside every ledger,
/// with a line for each engine: its hash, its release and its model's name.
/// </summary>
public sealed class EngineTrust(string path)
{
    public const string Variable = "IST_TRUSTED_ENGINES";

    private const int Attempts = 50;

    /// <summary>This user's list.</summary>
    public static EngineTrust Local => new(Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } named
        ? System.IO.Path.GetFullPath(named)
        : System.IO.Path.Combine(
            Environment.GetFolderPath(Environment.SpecialFolder.ApplicationData, Environment.SpecialFolderOption.DoNotVerify),
            "ist", "trusted-engines"));

    public string Path => path;

    /// <summary>A user with no home has no list, since a relative path would lead into whatever folder they are in.</summary>
    private bool HasPlace => System.IO.Path.IsPathRooted(path);

    public bool Has(Digest engine) => Lines().Any(line => line.Split(' ')[0] == engine.ToString());

    /// <summary>Lists the engine that this build makes with a model.</summary>
    /// <exception cref="IOException">The list cannot be written.</exception>
    public void Add(Model model)
    {
        var engine = EngineFiles.Of(model).Hash;
        if (!Has(engine))
        {
            Rewrite(lines => lines.Union([$"{engine} {Release.Version} {model.Name.ReplaceLineEndings(" ")}"]));
        }
    }

    /// <summary>Takes every engine of the model of that name off the list.</summary>
    /// <exception cref="IOException">The list cannot be written.</exception>
    public void Remove(string model) => Rewrite(lines => lines.Where(line => line.Split(' ', 3).ElementAtOrDefault(2) != model));

    private string[] Lines() => HasPlace && File.Exists(path) ? File.ReadAllLines(path) : [];

    /// <summary>Writers take turns, and a reader sees the old list or the new one.</summary>
    private void Rewrite(Func<string[], IEnumerable<string>> change)
    {
        try
        {
            Directory.CreateDirectory(HasPlace
                ? System.IO.Path.GetDirectoryName(path)!
                : throw new IOException($"this user has no home folder; set {Variable} to a file for the list of trusted engines"));
            using var turn = TakeTurn();
            File.WriteAllLines($"{path}.new", change(Lines()));
            File.Move($"{path}.new", path, overwrite: true);
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException(error.Message, error);
        }
    }

    private FileStream TakeTurn()
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                return new FileStream($"{path}.lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
            }
            catch (IOException) when (attempt < Attempts && File.Exists($"{path}.lock"))
            {
                Thread.Sleep(20);
            }
        }
    }
}
