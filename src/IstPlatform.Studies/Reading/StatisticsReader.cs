using IstPlatform.Modelling;
using IstPlatform.Modelling.Results;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Statistics;

namespace IstPlatform.Studies.Reading;

/// <summary>Reads the statistics that a study defines. They are part of its projections, so their names are checked afterwards.</summary>
internal sealed class StatisticsReader
{
    private const int MostStatistics = 200;
    private const string Stock = "stock";

    private readonly OrderedDictionary<string, (DefinedStatistic Statistic, Setting Place)> read = [];
    private readonly List<Action<Vocabulary>> checks = [];

    public StatisticsReader(Setting statistics)
    {
        foreach (var (name, entry) in statistics.SetEntries())
        {
            Names.Check(entry, name, isListed: true);
            read[name] = (Read(name, entry), entry);
        }

        var isSound = statistics.Check(read.Count <= MostStatistics, () => $"a study may define at most {MostStatistics} statistics")
            && read.Values.All(
                each => each.Place.Check(!Sources(each.Statistic).Contains(each.Statistic.Name), () => "it is defined by itself"));
        Defined = isSound && read.Count > 0
            ? new([.. read.Values.Select(each => each.Statistic).OrderBy(each => each.Name, StringComparer.Ordinal)])
            : null;
    }

    /// <summary>Null where there are none.</summary>
    public DefinedStatistics? Defined { get; }

    /// <summary>Checks the names and years that they use, and adds their own quantities to the vocabulary, in the study's order.</summary>
    public Vocabulary AddTo(Vocabulary ofModel)
    {
        var described = new Dictionary<string, Quantity>();
        var whole = ofModel with
        {
            Quantities = [.. ofModel.Quantities, .. read.Keys.Select(name => QuantityOf(name)!)],
            Defined = Defined,
        };
        checks.ForEach(check => check(whole));
        foreach (var (name, (_, place)) in read)
        {
            place.Check(ofModel.Find(name) is null, () => "the model has a statistic or a series of this name; choose another");
        }

        return whole;

        Quantity? QuantityOf(string name) => !read.TryGetValue(name, out var own) ? ofModel.Find(name)
            : described.GetValueOrDefault(name) ?? (described[name] = StatisticWords.Describe(
                own.Statistic, own.Place, Defined is null ? null : QuantityOf(SourceOf(own.Statistic))));

        // A joint probability has the scopes of a part that is not held to one.
        string SourceOf(DefinedStatistic statistic) =>
            statistic.Of?.Series ?? statistic.Of?.Statistic ?? statistic.Reads.OrderBy(IsHeld).FirstOrDefault("");
    }

    /// <summary>Scopes are paired by name, which would pair stock 2 with area 2, and leave area 1W with nothing.</summary>
    private static bool CheckPaired(Setting place, Quantity? one, Quantity? other, string remedy) => place.Check(
        one is null || other is null || (one.ScopeKind == Stock) == (other.ScopeKind == Stock),
        () => $"{one!.Name} is by {one.ScopeKind} and {other!.Name} is by {other.ScopeKind}; {remedy}");

    private bool IsHeld(string name) => Defined?.OnlyScopeOf(name) is not null;

    private DefinedStatistic Read(string name, Setting entry)
    {
        _ = (entry["label"], entry["unit"], entry["role"], entry["headline"]);
        if (entry["all_of"].IsSet)
        {
            var parts = entry["all_of"].Items();
            entry["all_of"].Check(parts.Count > 1, () => "name at least two probabilities");
            checks.AddRange(parts.Select(part => (Action<Vocabulary>)(known => part.Check(
                known.Statistic(part) is not { } found || (found.Tally && Defined?.Find(found.Name)?.Of?.Take != Reduction.ShareOfYears),
                () => $"{part.Text()} is not a condition that holds or fails in a replicate"))));
            checks.Add(known =>
            {
                var free = parts.Select(part => part.Text()).Where(part => !IsHeld(part)).Select(known.Find).ToList();
                _ = Defined is null || free.TrueForAll(part => CheckPaired(entry["all_of"], free[0], part, "give one of them a `scope`"));
            });
            return new(name, null) { AllOf = [.. parts.Select(part => part.Text()).Distinct().Order(StringComparer.Ordinal)] };
        }

        double? Bound(string key) => entry[key].IfSet?.Number();
        var (of, over) = (ReadOperand(entry), entry["over"]);
        var condition = new Condition(Bound("above"), Bound("at_least"), Bound("below"), Bound("at_most"));
        var (lower, upper) = (condition.Above ?? condition.AtLeast, condition.Below ?? condition.AtMost);
        entry.Check(condition is not ({ Above: not null, AtLeast: not null } or { Below: not null, AtMost: not null }),
            () => "give at most one lower bound and one upper bound");
        entry.Check(!(lower > upper) && !(lower == upper && (condition.Above ?? condition.Below) is not null),
            () => "no value can keep to both bounds");
        entry["take"].Check(
            of.Take != Reduction.ShareOfYears || (lower ?? upper) is not null, () => "it needs a condition, such as `below`");
        var overSeries = over is { IsSet: true, IsMap: false } ? over.Text() : null;
        if (overSeries is not null
            && over.Check(of.Series is not null, () => "a series divides only a series; write `over: {statistic: NAME}` for a statistic"))
        {
            checks.Add(known => known.Series(over));
        }

        var divisor = over.IsMap ? ReadOperand(over) : null;
        over.Check(divisor?.Take != Reduction.ShareOfYears, () => "it cannot take a share of years");
        if ((overSeries ?? divisor?.Series ?? divisor?.Statistic) is { } by && divisor?.Scope is null)
        {
            var remedy = divisor is null ? "use `scope: total`, or a map with a `scope` of its own" : "give the divisor a `scope`";
            checks.Add(known => _ = Defined is null || IsHeld(by) || Defined.OnlyScopeOf(name) == Measure.Total
                || CheckPaired(over, known.Find(of.Series ?? of.Statistic ?? ""), known.Find(by), remedy));
        }

        return new(name, of) { OverSeries = overSeries, Over = divisor, Condition = (lower ?? upper) is null ? null : condition };
    }

    private Operand ReadOperand(Setting entry)
    {
        var (series, statistic, year, from, to, take) =
            (entry["series"], entry["statistic"], entry["year"], entry["from"], entry["to"], entry["take"]);
        var isRange = from.IsSet || to.IsSet;
        entry.Check(series.IsSet != statistic.IsSet, () => "give either `series` or `statistic`");
        entry.Check(
            !statistic.IsSet || !(year.IsSet || isRange || take.IsSet), () => "a statistic has no years; take those from a `series`");
        year.Check(!(year.IsSet && (isRange || take.IsSet)), () => "one year goes with no `from`, `to` or `take`");
        take.Check(take.IsSet || !isRange || year.IsSet || statistic.IsSet,
            () => "say what to take of those years: mean, sum, min, max, first, last or share_of_years");
        var operand = new Operand(
            series.IfSet?.Text(), statistic.IfSet?.Text(), entry["scope"].IfSet?.Text(), (year.IfSet ?? from.IfSet)?.Whole(),
            (year.IfSet ?? to.IfSet)?.Whole(), take.Choice<Reduction>(Reduction.Last));
        to.Check(!(operand.From > operand.To), () => "it must not come before `from`");
        checks.Add(known =>
        {
            known.CheckScope(entry["scope"], series.IsSet ? known.Series(series) : statistic.IsSet ? known.Statistic(statistic) : null);
            Array.ForEach([year, from, to], known.CheckYear);
        });
        return operand;
    }

    /// <summary>The statistics that one reads, and those that they read.</summary>
    private HashSet<string> Sources(DefinedStatistic statistic)
    {
        var (found, waiting) = (new HashSet<string>(), new Stack<string>(statistic.Reads));
        while (waiting.TryPop(out var name))
        {
            if (found.Add(name) && read.TryGetValue(name, out var other))
            {
                other.Statistic.Reads.ToList().ForEach(waiting.Push);
            }
        }

        return found;
    }
}
