using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace IstPlatform.Reports.Drawing;

/// <summary>
/// At most 256 colours for a picture. The commonest, which are its fills and pens, are kept exactly. The others are the blends at their
/// edges, and those in one cell of a 16 by 16 by 16 grid over red, green and blue share an entry.
/// </summary>
internal sealed class Palette
{
    private const int Size = 256;
    private const int Exact = 96;

    private readonly List<int> entries = [];
    private readonly Dictionary<int, int> places = [];

    /// <param name="counts">How many pixels have each colour, as 0xRRGGBB.</param>
    public Palette(Dictionary<int, int> counts)
    {
        var cells = new Dictionary<int, int>();
        foreach (var (colour, _) in counts.OrderByDescending(each => each.Value).ThenBy(each => each.Key))
        {
            var cell = colour & 0xF0F0F0;
            if (entries.Count < Exact || (entries.Count < Size && !cells.ContainsKey(cell)))
            {
                cells.TryAdd(cell, places[colour] = entries.Count);
                entries.Add(colour);
            }
            else
            {
                places[colour] = cells.TryGetValue(cell, out var shared) ? shared : cells[cell] = Nearest(colour);
            }
        }
    }

    /// <summary>Red, green and blue of each entry.</summary>
    public byte[] Bytes => [.. entries.SelectMany(colour => new[] { (byte)(colour >> 16), (byte)(colour >> 8), (byte)colour })];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Palette Of(Raster raster)
    {
        var counts = new Dictionary<int, int>();
        for (var y = 0; y < raster.Height; y++)
        {
            for (var rest = raster.Row(y); !rest.IsEmpty;)
            {
                var (colour, length) = TakeRun(ref rest);
                CollectionsMarshal.GetValueRefOrAddDefault(counts, colour, out _) += length;
            }
        }

        return new Palette(counts);
    }

    /// <summary>Gives each pixel of a row its place in the palette.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Index(ReadOnlySpan<byte> row, Span<byte> indices)
    {
        for (var x = 0; !row.IsEmpty;)
        {
            var (colour, length) = TakeRun(ref row);
            indices.Slice(x, length).Fill((byte)places[colour]);
            x += length;
        }
    }

    /// <summary>A run of one colour lasts while each byte equals the one a pixel before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Colour, int Length) TakeRun(ref ReadOnlySpan<byte> row)
    {
        var (colour, length) = ((row[0] << 16) | (row[1] << 8) | row[2], 1 + (row[3..].CommonPrefixLength(row) / 3));
        row = row[(3 * length)..];
        return (colour, length);
    }

    private static Vector3 Channels(int colour) => new(colour >> 16, (colour >> 8) & 0xFF, colour & 0xFF);

    private int Nearest(int colour) =>
        Enumerable.Range(0, entries.Count).MinBy(place => Vector3.DistanceSquared(Channels(entries[place]), Channels(colour)));
}
