namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>A catch of one sex, and the range of its list's meetings that it is shared among. That is empty for a catch of none.</summary>
internal readonly record struct ListedCatch(int From, int To, double Number);

/// <summary>Where a <see cref="Meeting"/>'s V is among some <see cref="Shares{T}"/>, and where its E and its harvest are.</summary>
internal readonly record struct ListedMeeting(int Slot, int SubArea, int Sum);

/// <summary>
/// Catches that are taken one after another in the same year. A year can have hundreds, by month and sub-area, and each needs only a few
/// products. Taking them as a list spares each the cost of finding its numbers.
/// </summary>
internal sealed class CatchList
{
    /// <param name="periodOf">The period of an exposure's selectivity that holds in that year.</param>
    public CatchList(Layout layout, IReadOnlyList<(Exposure Where, double Females, double Males)> catches, Func<Exposure, int> periodOf)
    {
        (Catches, StockBits) = (new ListedCatch[catches.Count * Layout.Sexes], new ulong[layout.Profiles.Length]);
        var all = new List<Meeting>();
        for (var k = 0; k < Catches.Length; k++)
        {
            var ((where, females, males), sex, from) = (catches[k / Layout.Sexes], k % Layout.Sexes, all.Count);
            var number = sex == Layout.Female ? females : males;
            all.AddRange(number > 0 ? where.Meetings(periodOf(where), sex) : []);
            Catches[k] = new ListedCatch(from, all.Count, number);
            StockBits[where.Profile] |= where.StockBits;
        }

        Blended = all.TrueForAll(meeting => meeting is { First.Weight: 1, Others: null }) ? null : [.. all];
        Meetings = new ListedMeeting[all.Count];
        for (var i = 0; i < Meetings.Length; i++)
        {
            Meetings[i] = Blended is null ? new(all[i].First.Slot, all[i].First.SubArea, all[i].Sum) : new(0, i, all[i].Sum);
        }
    }

    /// <summary>In pairs: females, then males.</summary>
    public ListedCatch[] Catches { get; }

    public ListedMeeting[] Meetings { get; }

    /// <summary>
    /// Null where each V is just one entry of a matrix. Otherwise these give each V, and <see cref="Meetings"/> point into one row of them.
    /// </summary>
    public Meeting[]? Blended { get; }

    /// <summary>By profile: the stocks that they meet, as <see cref="Exposure.StockBits"/>.</summary>
    public ulong[] StockBits { get; }
}
