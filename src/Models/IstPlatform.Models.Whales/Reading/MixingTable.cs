using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using IstPlatform.Models.Whales.Mixing;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>What a row that a table lacks stands for.</summary>
internal enum MissingRows
{
    Fault,
    Zero,
}

/// <summary>
/// The table of mixing matrices. It has the column <c>group</c> with <c>mixing.ages</c>, and may have <c>month</c> in a season.
/// </summary>
internal sealed class MixingTable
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

    private readonly Frame frame;
    private readonly StudyContext context;
    private readonly bool hasGroups;
    private readonly MissingRows missing;
    private readonly string key;
    private readonly ILookup<(string Matrix, string Stock), Parsed<Entry>> rows;
    private readonly List<Parsed<Entry>> used = [];
    private readonly int source;
    private readonly int months;

    public MixingTable(Setting mixing, Frame frame, StudyContext context)
    {
        (this.frame, this.context, hasGroups) = (frame, context, mixing["ages"].IsSet);
        missing = mixing["missing_entries"].Choice<MissingRows>(hasGroups ? MissingRows.Zero : MissingRows.Fault);
        var kind = new RowKind<Entry>(Topic.Data, ReadRow, Subject, "entry");
        WantedColumn[] byGroup = hasGroups ? ["group"] : [], byMonth = frame.Season is null ? [] : [new("month") { IsOptional = true }];
        var table = TableRows.Open(mixing["table"], ["matrix", "stock", .. byGroup, .. byMonth, "sub_area"], kind, frame, context);
        var all = table?.Chosen(kind, frame.Key, "mixing") ?? [];
        source = context.Sources.Count - 1;
        months = mixing["gradient"].IsSet || table?.Has("month") == true ? frame.Season?.Length ?? 1 : 1;
        key = $"{table?.Key}\n{frame.Key}\n{months} {missing}";
        rows = TableRows.Once(all, context, () => all.ToLookup(each => (each.Value.Matrix, each.Value.Stock)));

        // A parameter has a use if any matrix needs it, so a study can drop trials and keep its declarations.
        context.UsedParameters.UnionWith(TableRows.Once<HashSet<string>>(all, context,
            () => [.. all.SelectMany(each => each.Value.Names.Append(Population.SizeParameter(each.Value.Stock)))]));
    }

    /// <summary>In the order of a <see cref="ClassMatrix"/>.</summary>
    public static string[] ClassNames { get; } = ["juvenile", "adult_female", "adult_male"];

    /// <summary>Each matrix with each stock that it names.</summary>
    public IEnumerable<(string Matrix, string Stock)> Contents => rows.Select(each => each.Key);

    /// <summary>A matrix's entries for one stock. It must have some for another, if not for this.</summary>
    public ClassMatrix Use(string matrix, string stock)
    {
        var own = rows[(matrix, stock)];
        used.AddRange(own);
        return context.Once($"{key}\n{matrix}\n{stock}", () =>
            Build(matrix, stock, [.. own], own.FirstOrDefault()?.Row ?? rows.First(each => each.Key.Matrix == matrix).First().Row));
    }

    /// <summary>Narrows the trial's source to the rows that were used, and gives the declared parameters that they name.</summary>
    public string[] Close(string[] declared)
    {
        context.Sources[source] = context.Sources[source] with
        {
            Filter = $"matrix = {string.Join(" or ", used.Select(each => each.Value.Matrix).Distinct())}",
            Lines = [.. used.Select(each => each.Row.Line).Distinct().Order()],
        };
        string[] names = [.. used.SelectMany(each => each.Value.Names).Distinct()];
        foreach (var unknown in names.Except(declared).Where(name => name != Expression.Age))
        {
            used.First(each => each.Value.Names.Contains(unknown)).Row
                .Fault($"{Suggestion.Unknown("parameter", unknown, declared)}; declare it under conditioning.parameters");
        }

        return [.. names.Intersect(declared)];
    }

    private static Expression ReadExpression(Row row)
    {
        var expression = Expression.Parse("1");
        try
        {
            expression = Expression.Parse(row.Plain("entry"));
            if (!expression.Names.Any() && expression.Evaluate<Real>(_ => 0).Value is not (>= 0 and < double.PositiveInfinity))
            {
                row.Fault($"the entry '{row.Text("entry")}' is negative or not finite");
            }

            // Brackets are added to the stored form, which must still be readable.
            Expression.Parse(expression.ToString());
        }
        catch (FormatException error)
        {
            row.Fault($"the entry '{row.Text("entry")}' cannot be read: {error.Message}");
        }

        return expression;
    }

    private Entry? ReadRow(Row row)
    {
        var expression = ReadExpression(row);
        var month = frame.Season is { } season && row.Has("month") ? row.OneOf("month", "month", [All, .. season.Names]) : All;
        return (hasGroups ? row.OneOf("group", "group", Groups.Keys) : All, month, TableRows.SubArea(row, frame))
            is ({ } group, { } when, { } place)
            ? new(row.Text("matrix"), row.Text("stock"), group, when, place, expression.ToString(), [.. expression.Names])
            : null;
    }

    private string Subject(Table table, Row row, Entry entry) => $"mixing matrix {entry.Matrix}{table.Qualifiers(row)}, stock {entry.Stock}"
        + $"{(hasGroups ? $", {entry.Group}" : "")}{(entry.Month == All ? "" : $", month {entry.Month}")}, "
        + $"sub-area {frame.SubAreas[entry.SubArea]}";

    /// <param name="first">Where a fault of the whole matrix belongs.</param>
    private ClassMatrix Build(string matrix, string stock, List<Parsed<Entry>> own, Row first)
    {
        var cells = new Parsed<Entry>?[ClassNames.Length, months, frame.SubAreas.Length];
        foreach (var each in own)
        {
            var when = each.Value.Month == All ? Enumerable.Range(0, months) : [Array.IndexOf(frame.Season!.Names, each.Value.Month)];
            foreach (var (kind, month) in Groups[each.Value.Group].SelectMany(_ => when, (kind, month) => (kind, month)))
            {
                if (cells[kind, month, each.Value.SubArea] is { } earlier
                    && (earlier.Value.Group, earlier.Value.Month) != (each.Value.Group, each.Value.Month))
                {
                    each.Row.Fault($"its group and months overlap those of line {earlier.Row.Line}, for the same stock and sub-area");
                }

                cells[kind, month, each.Value.SubArea] = each;
            }
        }

        var absent = frame.SubAreas.Where((_, k) => missing == MissingRows.Fault && !own.Exists(each => each.Value.SubArea == k)).ToList();
        if (absent.Count > 0)
        {
            first.Fault($"matrix {matrix} has no entry for stock {stock} in sub-area {string.Join(", ", absent)}; "
                + "give 0 where it is absent, or set mixing.missing_entries to zero");
        }

        return new ClassMatrix(Of(0), Of(1), Of(2));

        string[][] Of(int kind)
        {
            string[][] entries = [.. Enumerable.Range(0, months)
                .Select(month => frame.SubAreas.Select((_, k) => cells[kind, month, k]?.Value.Text ?? Zero).ToArray())];
            var empty = Enumerable.Range(0, months).Where(month => entries[month].All(entry => entry == Zero)).ToList();
            if (empty.Count > 0 && absent.Count == 0)
            {
                var during = months > 1 ? $" in month {string.Join(", ", empty.Select(q => frame.Season!.First + q))}" : "";
                first.Fault($"matrix {matrix} puts {(hasGroups ? $"the group {ClassNames[kind]} of " : "")}stock {stock} in "
                    + $"no sub-area{during}");
            }

            return entries;
        }
    }

    private readonly record struct Entry(string Matrix, string Stock, string Group, string Month, int SubArea, string Text, string[] Names);
}
