using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using IstPlatform.Models.Whales.Mixing;
using IstPlatform.Models.Whales.Thresholds;

namespace IstPlatform.Models.Whales.Reading;

/// <param name="Parameters">The names that its entries use.</param>
/// <param name="IsSound">False where a fault leaves the stocks unknown.</param>
internal sealed record StockStructure(string[] Stocks, MixingScheme Mixing, string[] Parameters, bool IsSound = true);

/// <summary>Reads <c>mixing</c>. The stocks of a trial are those that its matrix names.</summary>
internal static class MixingReader
{
    /// <param name="declared">The parameters that entries may use.</param>
    public static StockStructure Read(Setting mixing, string[] declared, Frame frame, StudyContext context)
    {
        var lone = new StockStructure([SingleStockTrial.Name], new MixingScheme([[[.. frame.SubAreas.Select(_ => "1")]]], null), []);
        if (!mixing.IsSet)
        {
            mixing.Check(frame.SubAreas.Length == 1, () => "with more than one sub-area, name a table and a matrix in it");
            return lone;
        }

        if (mixing["ages"].IsSet)
        {
            return new ClassMixingReader(mixing, declared, frame, context).Read() ?? lone with { IsSound = false };
        }

        var (names, draw) = (mixing["matrix"].Items(), mixing["draw"].Choice<MixingDraw>());
        var table = Table.Open(mixing["table"], context, "matrix", "stock", WantedColumn.Place("sub_area", frame.SubAreas), "entry");
        if (!mixing["matrix"].Check(names.Count is 1 or 2, () => "name one matrix, or two for stochastic mixing")
            || table is null || !frame.IsSound)
        {
            return lone with { IsSound = false };
        }

        var all = table.Chosen(new RowKind<Entry>(Topic.Data, row => ReadEntry(row, frame),
            (of, row, entry) => $"mixing matrix {entry.Matrix}{of.Qualifiers(row)}, stock {entry.Stock}, sub-area {entry.SubArea}",
            "entry"), frame.Key, "mixing");
        NoteUses(all, each => (each.Stock, each.Expression.Names), context);
        var chosen = names.Select(name => name.OneOf("matrix", [.. all.Select(each => each.Value.Matrix).Distinct()])).ToList();
        var rows = all.Where(each => chosen.Contains(each.Value.Matrix)).ToList();
        context.Sources[^1] = context.Sources[^1] with
        {
            Filter = $"matrix = {string.Join(" or ", chosen)}",
            Lines = [.. rows.Select(each => each.Row.Line)]
        };
        if (chosen.Contains(null))
        {
            return lone with { IsSound = false };
        }

        foreach (var (row, _, entry) in rows)
        {
            foreach (var unknown in entry.Expression.Names.Where(name => name != Expression.Age && !declared.Contains(name)))
            {
                row.Fault($"{Suggestion.Unknown("parameter", unknown, declared)}; declare it under conditioning.parameters");
            }
        }

        var stocks = Frame.Names(mixing["matrix"], [.. rows.Select(each => each.Value.Stock).Distinct()]);
        string[][][] matrices = [.. chosen.Select(matrix => stocks.Select(stock => StockRow(matrix!, stock, rows, frame)).ToArray())];
        return new StockStructure(stocks, new MixingScheme(matrices, matrices.Length > 1 ? draw : null),
            [.. rows.SelectMany(each => each.Value.Expression.Names).Where(declared.Contains).Distinct()]);
    }

    /// <summary>A parameter has a use if any matrix of the table needs it, so a study can drop trials and keep its declarations.</summary>
    public static void NoteUses<T>(
        IReadOnlyList<Parsed<T>> rows, Func<T, (string Stock, IEnumerable<string> Names)> read, StudyContext context) =>
        context.UsedParameters.UnionWith(TableRows.Once<HashSet<string>>(rows, context, () =>
            [.. rows.Select(row => read(row.Value)).SelectMany(each => each.Names.Append(Population.SizeParameter(each.Stock)))]));

    private static string[] StockRow(string matrix, string stock, List<Parsed<Entry>> rows, Frame frame)
    {
        var own = rows.Where(each => each.Value.Matrix == matrix && each.Value.Stock == stock).ToList();
        var first = (own.FirstOrDefault() ?? rows.First(each => each.Value.Matrix == matrix)).Row;
        var missing = frame.SubAreas.Except(own.Select(each => each.Value.SubArea)).ToList();
        if (missing.Count > 0 || own.All(each => each.Value.Expression.IsZero))
        {
            first.Fault(missing.Count > 0
                ? $"matrix {matrix} has no entry for stock {stock} in sub-area {string.Join(", ", missing)}; give 0 where it is absent"
                : $"matrix {matrix} puts stock {stock} in no sub-area");
        }

        return [.. frame.SubAreas.Select(name =>
            own.FirstOrDefault(each => each.Value.SubArea == name)?.Value.Expression.ToString() ?? "0")];
    }

    private static Entry? ReadEntry(Row row, Frame frame) => (ReadExpression(row), row.OneOf("sub_area", "sub-area", frame.SubAreas))
        is (var expression, { } subArea) ? new Entry(row.Text("matrix"), row.Text("stock"), subArea, expression) : null;

    /// <summary>The cell in the column <c>entry</c>.</summary>
    public static Expression ReadExpression(Row row)
    {
        var expression = Expression.Parse("1");
        try
        {
            expression = Expression.Parse(row.Plain("entry"));
            if (!expression.Names.Any() && expression.Evaluate<Numerics.Differentiation.Real>(_ => 0)
                .Value is not (>= 0 and < double.PositiveInfinity))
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

    private readonly record struct Entry(string Matrix, string Stock, string SubArea, Expression Expression);
}
