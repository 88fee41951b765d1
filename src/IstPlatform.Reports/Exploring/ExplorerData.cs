using IstPlatform.Modelling.Results;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Sections;

namespace IstPlatform.Reports.Exploring;

/// <summary>The parts that the explorer loads and that need no replicate read: its index, and the results of each statistic.</summary>
public sealed class ExplorerData(ReportData data)
{
    public const string IndexName = "index";

    /// <summary>How many values of single replicates the explorer carries, which take some 3 bytes each.</summary>
    private const int MostReplicateValues = 600_000;

    public ReportData Data => data;

    public bool IsEmpty => data.Statistics.Count == 0;

    public IEnumerable<string> Names => data.Statistics.Select((_, place) => $"results-{place}").Prepend(IndexName);

    private Dictionary<string, List<string>> Scopes =>
        field ??= data.Statistics.ToDictionary(each => each.Name, each => data.ScopesOf(each.Name, data.Trials));

    private HashSet<(string Statistic, string Scope)> Carried => field ??= ChooseCarried();

    /// <summary>As gzip; null for a name that is not among <see cref="Names"/>.</summary>
    public byte[]? Part(string name) => Names.ToList().IndexOf(name) switch
    {
        var place when place < 0 || IsEmpty => null,
        0 => Packed.Json(ExplorerIndex.Of(this)),
        var place => Packed.Json(Results(data.Statistics[place - 1].Name)),
    };

    internal List<string> ScopesOf(string statistic) => Scopes[statistic];

    internal bool HasReplicates(string statistic, string scope) => Carried.Contains((statistic, scope));

    /// <summary>By trial, variant and scope, with every digit.</summary>
    private IEnumerable<object> Results(string statistic) => data.Trials.Select(trial => data.Variants.Select(variant =>
        Scopes[statistic].Select(scope => data.Result(trial, variant, statistic, scope) is { } result
            ? new object[] { result.P05.Value, result.Median.Value, result.P95.Value, result.Mean, result.ReplicatesUsed, result.Id }
            : null)));

    /// <summary>The statistics that the report leads with come first, and the totals of all before their parts.</summary>
    private HashSet<(string Statistic, string Scope)> ChooseCarried()
    {
        var leading = StatisticFigures.DeclaredTradeOffs(data).SelectMany(plot => new[] { plot.X, plot.Y })
            .Concat(Headlines.Of(data)).Select(point => point.Statistic).Union(data.Defined.Select(each => each.Name));
        var groups = leading.Union(data.Statistics.Select(each => each.Name))
            .SelectMany(name => Scopes[name]
                .GroupBy(scope => (Name: name, IsPart: scope != Measure.Total && Scopes[name][0] == Measure.Total)))
            .OrderBy(group => group.Key.IsPart);
        var counts = data.Projected.SelectMany(data.RunsOf).SelectMany(run => run.Results)
            .AggregateBy(result => (result.Statistic, result.Scope), 0L, (sum, result) => sum + result.ReplicatesUsed).ToDictionary();
        var (carried, room) = (new HashSet<(string, string)>(), (long)MostReplicateValues);
        foreach (var group in groups)
        {
            if (group.Sum(scope => counts.GetValueOrDefault((group.Key.Name, scope))) is var count && count <= room)
            {
                room -= count;
                carried.UnionWith(group.Select(scope => (group.Key.Name, scope)));
            }
        }

        return carried;
    }
}
