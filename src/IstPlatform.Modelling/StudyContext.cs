using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Statistics;
using IstPlatform.Modelling.Tables;

namespace IstPlatform.Modelling;

/// <summary>What the readers of one study share: its files, its faults, and the tables already read.</summary>
public sealed class StudyContext
{
    public const int MostReplicates = 100_000;

    private readonly Dictionary<(Type, string), object?> remembered = [];
    private readonly OrderedDictionary<string, Func<IEnumerable<Fact>>> tableFacts = [];

    internal StudyContext(StudyFiles files, ISheetSource sheets, FaultList faults, long seed, int replicates) =>
        (Files, Sheets, Faults, Seed, Replicates) = (files, sheets, faults, seed, replicates);

    public StudyFiles Files { get; }

    public FaultList Faults { get; }

    public long Seed { get; }

    public int Replicates { get; }

    /// <summary>The settings of every trial, by name, for a trial that builds on another.</summary>
    public IReadOnlyDictionary<string, Node> TrialSettings { get; internal set; } = new Dictionary<string, Node>();

    /// <summary>The rows that the trial now being read has used.</summary>
    public List<DataSource> Sources { get; } = [];

    /// <summary>The name of the trial now being read; null while settings are read that belong to no trial.</summary>
    public string? Trial { get; set; }

    /// <summary>The size and scale parameters of the trial now being read whose bounds the study does not set.</summary>
    public List<DefaultBound> DefaultBounds { get; } = [];

    /// <summary>The bounds that the study sets on the fitted parameters of the trial now being read.</summary>
    public List<StatedBound> StatedBounds { get; } = [];

    /// <summary>The parameters that any trial or option has a use for. Trials share their declarations, and each takes some.</summary>
    public HashSet<string> UsedParameters { get; internal set; } = [];

    /// <summary>Whether some trial was not read, so that <see cref="UsedParameters"/> may lack names.</summary>
    public bool SkipsTrials { get; internal set; }

    /// <summary>Checks that are made once all trials are read, and only if there is no other fault to mislead them.</summary>
    public List<Action> LastChecks { get; } = [];

    /// <summary>Whether the trial now being read runs only when it is named.</summary>
    internal bool IsOnRequest { get; set; }

    /// <summary>Why the trial now being read cannot be run, although the study can; or null.</summary>
    internal Fault? Hindrance { get; set; }

    internal ISheetSource Sheets { get; }

    internal DefinedStatistics? DefinedStatistics { get; set; }

    /// <summary>The further percentiles that the study asks for.</summary>
    internal double[]? Percents { get; set; }

    /// <summary>
    /// The summary of a variant's run, with the statistics and percentiles that the study defines. The platform adds those to any summary
    /// that lacks them. A model that builds a verdict on a summary takes it from here, so that the run is not projected twice.
    /// </summary>
    public Summary Summarise(Projection run, Selection replicates) => new(
        run.DefinedStatistics == DefinedStatistics ? run : run with { DefinedStatistics = DefinedStatistics }, replicates)
    {
        Percents = Percents,
    };

    /// <summary>
    /// Checks that a trial can have this many <see cref="Replicates"/>. If one that runs on request cannot, that is a fault only for a
    /// command which requests it.
    /// </summary>
    public void CheckReplicates(Setting setting, bool condition, Func<string> cause)
    {
        ArgumentNullException.ThrowIfNull(setting);
        ArgumentNullException.ThrowIfNull(cause);
        if (!IsOnRequest)
        {
            setting.Check(condition, cause);
        }
        else if (!condition)
        {
            Hindrance ??= new Fault(StudyFiles.Manifest, setting.Line, $"{setting.Path}: {cause()}");
        }
    }

    /// <summary>Does a piece of reading once for all trials. The key must hold everything that the result depends on.</summary>
    public T Once<T>(string key, Func<T> read)
    {
        if (!remembered.TryGetValue((typeof(T), key), out var known))
        {
            remembered[(typeof(T), key)] = known = read();
        }

        return (T)known!;
    }

    internal void AddFacts(string key, Func<IEnumerable<Fact>> facts) => tableFacts.TryAdd(key, facts);

    /// <summary>The cells of every table read. Where two files describe the same thing, the later one's name tells them apart.</summary>
    internal IEnumerable<Fact> TableFacts()
    {
        var owners = new Dictionary<string, string>();
        return tableFacts.Values.SelectMany(facts => facts()).OrderBy(fact => fact.File, StringComparer.Ordinal).Select(fact =>
            owners.TryAdd(fact.Subject, fact.File) || owners[fact.Subject] == fact.File
                ? fact
                : fact with { Subject = $"{fact.Subject} ({fact.File})" });
    }
}
