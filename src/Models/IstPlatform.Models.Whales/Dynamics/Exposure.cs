using System.Runtime.CompilerServices;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>One entry of a mixing matrix, and its weight in a share V.</summary>
internal readonly record struct Presence(int Slot, int SubArea, double Weight);

/// <summary>The animals of one stock, sex and stage that an <see cref="Exposure"/> can meet.</summary>
/// <param name="Stage">Its index among the stages that the selectivity has in that period.</param>
/// <param name="Sum">Where <see cref="Distribution{T}"/> keeps their selected number and their harvest.</param>
/// <param name="Others">The further entries that add up to their V; null if there is only one.</param>
internal readonly record struct Meeting(int Stock, int Stage, int Sum, Presence First, Presence[]? Others);

/// <summary>Where, when and at which ages a hunt or a count meets animals.</summary>
/// <remarks>It lists only the entries that some mixing matrix has, because most animals are never in most places.</remarks>
internal sealed class Exposure
{
    private readonly int stockCount;
    private readonly Meeting[][] bySex;
    private readonly Meeting[][] byStock;

    /// <param name="cells">A weight for each month and sub-area that counts.</param>
    public Exposure(Layout layout, int profile, int[] stocks, (int Month, int SubArea, double Weight)[] cells)
    {
        (Profile, Stocks, stockCount) = (profile, stocks, layout.Stocks);
        StockBits = stocks.Aggregate(0UL, (bits, stock) => bits | (1UL << stock));
        var (periods, mixing) = (layout.Profiles[profile].ByPeriod, layout.Mixing);
        bySex = new Meeting[periods.Length * Layout.Sexes][];
        byStock = new Meeting[bySex.Length * stockCount][];
        Array.Fill(byStock, []);
        for (var i = 0; i < bySex.Length; i++)
        {
            var (period, sex) = Math.DivRem(i, Layout.Sexes);
            bySex[i] = [.. stocks.SelectMany(stock => byStock[(i * stockCount) + stock] = Meet(periods[period], stock, sex))];
        }

        Meeting[] Meet(StageAges[] stages, int stock, int sex)
        {
            var meetings = new List<Meeting>();
            foreach (var (index, stage) in stages.Index())
            {
                var group = (((stock * Layout.Sexes) + sex) * mixing.Stages.Length) + stage.Stage;
                Presence[] entries = [.. cells.Select(cell => new Presence((group * mixing.Months) + cell.Month, cell.SubArea, cell.Weight))
                    .Where(entry => mixing.HasEntry(entry.Slot, entry.SubArea))];
                if (entries.Length > 0)
                {
                    var sum = (profile * layout.Classes) + group;
                    meetings.Add(new Meeting(stock, index, sum, entries[0], entries.Length > 1 ? entries[1..] : null));
                }
            }

            return [.. meetings];
        }
    }

    /// <summary>The index of its selectivity among the layout's <see cref="SelectivityProfile"/>s.</summary>
    public int Profile { get; }

    /// <summary>Those that are ever there.</summary>
    public int[] Stocks { get; }

    /// <summary>A bit for each of them. Stocks that are 64 apart share a bit, which makes needless work and changes no number.</summary>
    public ulong StockBits { get; }

    /// <summary>By stock, then stage.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Meeting[] Meetings(int period, int sex) => bySex[(period * Layout.Sexes) + sex];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Meeting> Meetings(int period, int sex, int stock) =>
        byStock[(((period * Layout.Sexes) + sex) * stockCount) + stock];
}
