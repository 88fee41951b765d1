using System.Runtime.CompilerServices;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>The animals of one stock, sex and stage that some catches of a list meet, and the range of those meetings.</summary>
/// <param name="Sum">Where their E and their harvest are.</param>
internal readonly record struct ListedClass(int Stock, int Sum, int From, int To);

/// <summary>Where a <see cref="Meeting"/>'s V is among some <see cref="Shares{T}"/>, and which catch of its list it belongs to.</summary>
internal readonly record struct ListedMeeting(int Slot, int SubArea, int Catch);

/// <summary>
/// Catches that are taken one after another in the same year. A year can have hundreds, by month and sub-area, and each needs only a few
/// products. So they are listed by the class of animal that they meet, which makes a few long loops of many short ones.
/// </summary>
internal sealed class CatchList
{
    /// <param name="periodOf">The period of an exposure's selectivity that holds in that year.</param>
    public CatchList(Layout layout, IReadOnlyList<(Exposure Where, double Females, double Males)> catches, Func<Exposure, int> periodOf)
    {
        (Numbers, StockBits) = (new double[catches.Count * Layout.Sexes], new ulong[layout.Profiles.Length]);
        var met = new Meeting[Numbers.Length][];
        for (var k = 0; k < Numbers.Length; k++)
        {
            var ((where, females, males), sex) = (catches[k / Layout.Sexes], k % Layout.Sexes);
            Numbers[k] = sex == Layout.Female ? females : males;
            met[k] = Numbers[k] > 0 ? where.Meetings(periodOf(where), sex) : [];
            StockBits[where.Profile] |= where.StockBits;
        }

        var (next, count) = (new int[layout.Profiles.Length * layout.Classes], met.Sum(each => each.Length));
        Classes = PlaceClasses(layout, met, next);
        Meetings = new ListedMeeting[count];
        Blended = Array.TrueForAll(met, each => Array.TrueForAll(each, one => one is { First.Weight: 1, Others: null }))
            ? null
            : new Meeting[count];
        for (var k = 0; k < met.Length; k++)
        {
            foreach (ref readonly var meeting in met[k].AsSpan())
            {
                var i = next[meeting.Sum]++;
                Meetings[i] = Blended is null ? new(meeting.First.Slot, meeting.First.SubArea, k) : new(0, i, k);
                Blended?[i] = meeting;
            }
        }
    }

    /// <summary>The size of each catch, in pairs: females, then males.</summary>
    public double[] Numbers { get; }

    public ListedClass[] Classes { get; }

    /// <summary>By class, then catch.</summary>
    public ListedMeeting[] Meetings { get; }

    /// <summary>
    /// Null where each V is just one entry of a matrix. Otherwise these give each V, and <see cref="Meetings"/> point into one row of them.
    /// </summary>
    public Meeting[]? Blended { get; }

    /// <summary>By profile: the stocks that they meet, as <see cref="Exposure.StockBits"/>.</summary>
    public ulong[] StockBits { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ListedMeeting> MeetingsOf(in ListedClass animals) => Meetings.AsSpan(animals.From, animals.To - animals.From);

    /// <summary>Gives each class that is met as many places as it has meetings.</summary>
    /// <param name="starts">Is given the first of those, by <see cref="Meeting.Sum"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ListedClass[] PlaceClasses(Layout layout, Meeting[][] met, int[] starts)
    {
        foreach (var meetings in met)
        {
            foreach (ref readonly var meeting in meetings.AsSpan())
            {
                starts[meeting.Sum]++;
            }
        }

        var classes = new List<ListedClass>();
        for (int sum = 0, from = 0; sum < starts.Length; sum++)
        {
            if (starts[sum] is > 0 and var count)
            {
                classes.Add(new ListedClass(sum % layout.Classes / (layout.Classes / layout.Stocks), sum, from, from + count));
                (starts[sum], from) = (from, from + count);
            }
        }

        return [.. classes];
    }
}
