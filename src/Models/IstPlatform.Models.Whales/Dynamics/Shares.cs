using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>V by slot and sub-area. Slots that are spread alike share one row of the entries.</summary>
/// <param name="Starts">By slot: where its row starts.</param>
/// <param name="Places">The length of a row.</param>
internal sealed record Shares<T>(Cells<T> Entries, int[] Starts, int Places)
    where T : struct, IReal<T>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<T> Row(int slot) => Entries.AsSpan(Starts[slot], Places);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Reader Open() => new(Entries.All, Starts);

    /// <summary>The same in a form that a loop can keep in registers.</summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly ref struct Reader(ReadOnlySpan<T> entries, int[] starts)
    {
        private readonly ReadOnlySpan<T> entries = entries;

        /// <summary>A layout lists no place outside the entries, so none needs a check.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Of(in ListedMeeting meeting) => Unsafe.Add(ref MemoryMarshal.GetReference(entries),
            (nuint)(uint)(Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(starts), (nuint)(uint)meeting.Slot) + meeting.SubArea));

        /// <summary>V of one stock, sex and stage.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Of(in Meeting meeting)
        {
            var sum = meeting.First.Weight * entries[starts[meeting.First.Slot] + meeting.First.SubArea];
            if (meeting.Others is { } others)
            {
                foreach (var entry in others)
                {
                    sum += entry.Weight * entries[starts[entry.Slot] + entry.SubArea];
                }
            }

            return sum;
        }
    }
}
