using System.Globalization;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using IstPlatform.Models.Whales.Mixing;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>
/// Reads <c>mixing</c> where it has <c>ages</c>: matrices by class of animal and by month. Entries that a table lacks are 0.
/// </summary>
internal sealed class ClassMixingReader(Setting mixing, string[] declared, Frame frame, StudyContext context)
{
    private const string All = "all";
    private const string Zero = "0";

    /// <summary>The classes that each value of the column <c>group</c> stands for, as indexes of <see cref="ClassNames"/>.</summary>
    private static readonly Dictionary<string, int[]> Groups = new()
    {
        ["juvenile"] = [0],
        ["adult_female"] = [1],
        ["adult_male"] = [2],
        ["adult"] = [1, 2],
        ["male_or_juvenile"] = [0, 2],
        [All] = [0, 1, 2],
    };

    private readonly int months = frame.Season?.Length ?? 1;
    private readonly List<Parsed<Entry>> used = [];

    /// <summary>In the order of a <see cref="ClassMatrix"/>.</summary>
    public static string[] ClassNames { get; } = ["juvenile", "adult_female", "adult_male"];

    public StockStructure? Read()
    {
        var before = context.Faults.Added;
        var upTo = BiologyReader.Age(mixing["ages"]["juvenile_up_to"], frame);
        var adultFrom = BiologyReader.Age(mixing["ages"]["adult_from"], frame);
        mixing["ages"].Check(adultFrom > upTo || context.Faults.Added > before, () => "adult_from must be above juvenile_up_to");
        var table = ReadTable();
        var rows = TableRows.Once(table, context, () => table.ToLookup(each => (each.Value.Matrix, each.Value.Stock)));
        MixingReader.NoteUses(table, each => (each.Stock, each.Names), context);
        var source = context.Sources.Count - 1;
        var stocks = ReadStocks(rows);
        var names = rows.Count == 0 ? [] : Frame.Names(mixing, [.. stocks.Keys]);
        new GradientReader(mixing["gradient"], frame, context).Apply(stocks);
        var (variability, attractive) = (ReadVariability(mixing["variability"]),
            mixing["density_dependent_in"].IfSet?.OneOf("sub-area", frame.SubAreas));
        if (stocks.Count == 0 || stocks.Values.Any(stock => stock.Matrices.Length == 0))
        {
            return null;
        }

        context.Sources[source] = context.Sources[source] with
        {
            Filter = $"matrix = {string.Join(" or ", used.Select(each => each.Value.Matrix).Distinct())}",
            Lines = [.. used.Select(each => each.Row.Line).Distinct().Order()],
        };
        var byClass = new ClassMixing(upTo, adultFrom, months, frame.Season?.SurveyMonths ?? [0],
            [.. names.Select(name => stocks[name])], variability,
            attractive is null ? null : new Attraction(Array.IndexOf(frame.SubAreas, attractive)));
        return new StockStructure(names, new MixingScheme([], null) { ByClass = byClass }, [.. Parameters()]);
    }

    private IEnumerable<string> Parameters()
    {
        string[] names = [.. used.SelectMany(each => each.Value.Names).Distinct()];
        foreach (var unknown in names.Except(declared))
        {
            foreach (var (row, _, _) in used.Where(each => each.Value.Names.Contains(unknown)).Take(1))
            {
                row.Fault(unknown == Expression.Age ? "an entry cannot use 'age' where mixing.ages is set; give it by group"
                    : $"{Suggestion.Unknown("parameter", unknown, declared)}; declare it under conditioning.parameters");
            }
        }

        return names.Intersect(declared);
    }

    private IReadOnlyList<Parsed<Entry>> ReadTable()
    {
        Entry? ReadRow(Row row)
        {
            var expression = MixingReader.ReadExpression(row);
            var month = frame.Season is { } season ? row.OneOf("month", "month", [All, .. season.Names]) : All;
            return (row.OneOf("group", "group", Groups.Keys), month, TableRows.SubArea(row, frame)) is ({ } group, { } when, { } place)
                ? new(row.Text("matrix"), row.Text("stock"), group, when, place, expression.ToString(), [.. expression.Names])
                : null;
        }

        var kind = new RowKind<Entry>(Topic.Data, ReadRow,
            (of, row, each) => $"mixing matrix {each.Matrix}{of.Qualifiers(row)}, stock {each.Stock}, "
            + $"{each.Group}{(each.Month == All ? "" : $", month {each.Month}")}, sub-area {frame.SubAreas[each.SubArea]}", "entry");
        WantedColumn[] keys =
            frame.Season is null ? ["matrix", "stock", "group", "sub_area"] : ["matrix", "stock", "group", "month", "sub_area"];
        return TableRows.Read(mixing["table"], "mixing", keys, kind, frame, context);
    }

    /// <summary>The stocks of <c>matrix</c>, and those of <c>stocks</c>, which take their place.</summary>
    private Dictionary<string, StockMixing> ReadStocks(ILookup<(string Matrix, string Stock), Parsed<Entry>> rows)
    {
        var stocks = new Dictionary<string, StockMixing>();
        var common = rows.Count == 0 ? null : mixing["matrix"].IfSet?.OneOf("matrix", [.. rows.Select(each => each.Key.Matrix).Distinct()]);
        var own = mixing["stocks"].SetEntries().ToDictionary();
        mixing["matrix"].Check(mixing["matrix"].IsSet || own.Count > 0, () => "name a matrix, or give each stock's under mixing.stocks");
        foreach (var matrix in rows.Where(each => each.Key.Matrix == common && !own.ContainsKey(each.Key.Stock)))
        {
            stocks[matrix.Key.Stock] = new StockMixing([Use(matrix)], null);
        }

        foreach (var (stock, setting) in own.Where(_ => rows.Count > 0))
        {
            string[] known = [.. rows.Where(each => each.Key.Stock == stock).Select(each => each.Key.Matrix)];
            var isKnown = setting.IsKnown("stock", stock, [.. rows.Select(each => each.Key.Stock).Distinct()]);
            var listed = setting.IsMap ? setting["matrix"] : setting;
            listed.Check(listed.Items().Count > 0, () => "name at least one matrix");
            string[] names =
                [.. listed.Items().Where(_ => isKnown).Select(item => item.OneOf($"matrix of stock {stock}", known)).OfType<string>()];
            var draw = ReadDraw(setting.IsMap ? setting : setting.With(new MapNode(setting.Line, [])), stock, names);
            stocks[stock] = new StockMixing([.. names.Select(name => Use(rows[(name, stock)]))], names.Length > 1 ? draw : null);
        }

        return stocks;
    }

    private MatrixDraw ReadDraw(Setting setting, string stock, string[] matrices)
    {
        double[] chances = setting["chances"].IsSet
            ? [.. setting["chances"].Items().Select(item => item.Number())]
            : [.. matrices.Select(_ => 1.0 / matrices.Length)];
        setting["chances"].Check(context.Faults.Added > 0 || (chances.Length == matrices.Length && Math.Abs(chances.Sum() - 1) < 1e-6),
            () => "give one for each matrix, summing to 1");
        var known = setting["known_years"].SetEntries().Select(entry =>
        {
            entry.Value.Check(int.TryParse(entry.Key, CultureInfo.InvariantCulture, out var year), () => $"'{entry.Key}' is not a year");
            return new KnownMatrix(year, Array.IndexOf(matrices, entry.Value.OneOf("matrix", matrices)));
        });
        return new MatrixDraw(setting["draw"].Text(stock), chances, [.. known.OrderBy(each => each.Year)]);
    }

    private ClassMatrix Use(IEnumerable<Parsed<Entry>> rows)
    {
        used.AddRange(rows);
        return TableRows.Once(rows, context, () => Build([.. rows]));
    }

    private ClassMatrix Build(List<Parsed<Entry>> rows)
    {
        var cells = new Parsed<Entry>?[ClassNames.Length, months, frame.SubAreas.Length];
        foreach (var each in rows)
        {
            var when = each.Value.Month == All ? Enumerable.Range(0, months) : [Array.IndexOf(frame.Season!.Names, each.Value.Month)];
            foreach (var (kind, month) in Groups[each.Value.Group].SelectMany(_ => when, (kind, month) => (kind, month)))
            {
                if (cells[kind, month, each.Value.SubArea] is { } earlier)
                {
                    each.Row.Fault($"its group and months overlap those of line {earlier.Row.Line}, for the same stock and sub-area");
                }

                cells[kind, month, each.Value.SubArea] = each;
            }
        }

        return new ClassMatrix(Of(0), Of(1), Of(2));

        string[][] Of(int kind)
        {
            string[][] entries = [.. Enumerable.Range(0, months)
                .Select(month => frame.SubAreas.Select((_, k) => cells[kind, month, k]?.Value.Text ?? Zero).ToArray())];
            var empty = Enumerable.Range(0, months).Where(month => entries[month].All(entry => entry == Zero)).ToList();
            if (empty.Count > 0)
            {
                var (first, during) = (rows[0].Value,
                    frame.Season is { } season ? $" in month {string.Join(", ", empty.Select(q => season.First + q))}" : "");
                rows[0].Row.Fault($"matrix {first.Matrix} puts the group {ClassNames[kind]} of stock {first.Stock} in no sub-area{during}");
            }

            return entries;
        }
    }

    /// <summary>χ by sub-area; 0 for those that the table lacks.</summary>
    private double[]? ReadVariability(Setting setting)
    {
        var kind = new RowKind<(int SubArea, double Chi)>(Topic.Data,
            row => (TableRows.SubArea(row, frame), row.Number("chi", Allowed.Between(0, 20))) is ({ } place, var chi)
                ? (place, chi ?? 0)
                : null,
            (of, row, each) => $"variability of mixing{of.Qualifiers(row)}, sub-area {frame.SubAreas[each.SubArea]}", "chi");
        var chi = new double[frame.SubAreas.Length];
        foreach (var (_, _, (place, value)) in setting.IsSet ? TableRows.Read(setting,
            "variability of mixing", ["sub_area"], kind, frame, context) : [])
        {
            chi[place] = value;
        }

        return chi.Any(value => value > 0) ? chi : null;
    }

    private readonly record struct Entry(string Matrix, string Stock, string Group, string Month, int SubArea, string Text, string[] Names);
}
