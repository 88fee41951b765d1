using IstPlatform.Models.Whales.Mixing;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>The animals that one row of a matrix spreads: juveniles or adults, and of one age if the entries depend on it.</summary>
internal readonly record struct Stage(bool IsAdult, int? Age);

/// <summary>One row of a matrix: its entries that are not zero, as indexes of the layout's formulas.</summary>
internal sealed record MixingRow((int SubArea, int Formula)[] Entries);

/// <summary>What all replicates share of a <see cref="MixingScheme"/>. Equal rows and entries are evaluated once.</summary>
/// <remarks>A slot is a stock, a sex, a stage and a month, in that order, and holds one row of a matrix.</remarks>
internal sealed class MixingLayout
{
    public MixingLayout(MixingScheme scheme, int plusGroup)
    {
        (Scheme, Months) = (scheme, scheme.Months);
        var parsed = scheme.Stocks.SelectMany(stock => stock.Matrices)
            .SelectMany(matrix => matrix.Juveniles.Concat(matrix.AdultFemales).Concat(matrix.AdultMales))
            .SelectMany(row => row).Distinct().ToDictionary(text => text, Expression.Parse);
        var byAge = parsed.Where(each => each.Value.Names.Contains(Expression.Age)).Select(each => each.Key).ToHashSet();
        LevelFrom = byAge.Count > 0 ? plusGroup : scheme.Ages?.AdultFrom ?? 0;
        int?[] ages = byAge.Count > 0 ? [.. Enumerable.Range(0, plusGroup + 1).Cast<int?>()] : [null];
        Stages = [.. ages.SelectMany(age => new Stage[] { new(false, age), new(true, age) })
            .Where(stage => Enumerable.Range(0, plusGroup + 1).Any(age => Weight(stage, age) > 0))];

        SlotsPerStock = Layout.Sexes * Stages.Length * Months;
        var (rows, formulas) = (new OrderedDictionary<string, MixingRow>(), new OrderedDictionary<(string Text, int Age), Expression>());
        RowOf = [.. scheme.Stocks.Select(stock => stock.Matrices.Select(matrix => new[] { matrix.AdultFemales, matrix.AdultMales }
            .SelectMany(adults => Stages.SelectMany(stage => (stage.IsAdult ? adults : matrix.Juveniles).Select(row => Row(row, stage))))
            .ToArray()).ToArray())];
        (Rows, Formulas) = ([.. rows.Values], [.. formulas.Select(each => (each.Value, each.Key.Age))]);
        Range = [.. RowOf.Select(matrices => matrices.SelectMany(slots => slots).Distinct()
            .SelectMany(row => Rows[row].Entries, (_, each) => each.SubArea).Distinct().Order().ToArray())];

        int Row(string[] texts, Stage stage)
        {
            var age = texts.Any(byAge.Contains) ? stage.Age!.Value : 0;
            var key = FormattableString.Invariant($"{age};{string.Join(';', texts)}");
            if (!rows.ContainsKey(key))
            {
                rows[key] = new MixingRow([.. texts.Index().Where(each => !parsed[each.Item].IsZero)
                    .Select(each => (each.Index, Formula(each.Item, byAge.Contains(each.Item) ? age : 0)))]);
            }

            return rows.IndexOf(key);
        }

        int Formula(string text, int age)
        {
            formulas.TryAdd((text, age), parsed[text], out var index);
            return index;
        }
    }

    public MixingScheme Scheme { get; }

    public int Months { get; }

    /// <summary>The youngest age from which mixing no longer changes.</summary>
    public int LevelFrom { get; }

    public Stage[] Stages { get; }

    public int SlotsPerStock { get; }

    public MixingRow[] Rows { get; }

    /// <summary>The different entries, each with the age at which it is worked out.</summary>
    public (Expression Entry, int Age)[] Formulas { get; }

    /// <summary>By stock, matrix and the stock's slot.</summary>
    public int[][][] RowOf { get; }

    /// <summary>The sub-areas that each stock ever visits.</summary>
    public int[][] Range { get; }

    /// <summary>The share of an age that belongs to a stage.</summary>
    public double Weight(Stage stage, int age)
    {
        var adult = Scheme.Ages?.AdultWeight(age) ?? 1;
        return stage.Age is { } only && only != age ? 0 : stage.IsAdult ? adult : 1 - adult;
    }

    /// <summary>Whether any matrix ever puts the animals of a slot in a sub-area.</summary>
    public bool HasEntry(int slot, int subArea) => RowOf[slot / SlotsPerStock]
        .Any(matrix => Array.Exists(Rows[matrix[slot % SlotsPerStock]].Entries, entry => entry.SubArea == subArea));

    /// <summary>The stocks that are ever in a place during some months.</summary>
    /// <param name="place">The share of each sub-area that it covers.</param>
    public int[] Visitors(double[] place, int[] months)
    {
        bool Visits(int[] slots) => slots.Where((_, slot) => months.Contains(slot % Months))
            .Any(row => Rows[row].Entries.Any(each => place[each.SubArea] > 0));
        return [.. Enumerable.Range(0, RowOf.Length).Where(stock => RowOf[stock].Any(Visits))];
    }
}
