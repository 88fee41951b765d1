using System.Globalization;
using System.Numerics;
using CsCheck;
using IstPlatform.Reports.Drawing;
using IstPlatform.Reports.Plotting;

namespace IstPlatform.Reports.Tests;

public sealed class DrawingTests
{
    private static readonly Gen<Vector2> Point = Gen.Select(Gen.Int[0, 4000], Gen.Int[0, 4000], (x, y) => new Vector2(x, y) / 100);

    [Fact]
    public void A_filled_triangle_covers_its_area()
    {
        var coverage = new Coverage(40, 40);
        foreach (var corners in Seeded.Draw(Point.Array[3], 300))
        {
            var (u, v, covered) = (corners[1] - corners[0], corners[2] - corners[0], 0.0);
            coverage.Fill([corners], Matrix3x2.Identity, (_, _, count, share) => covered += count * share);
            Assert.Equal(Math.Abs((u.X * v.Y) - (u.Y * v.X)) / 2, covered, 0.2);
        }
    }

    [Fact]
    public void A_line_covers_its_length_times_its_width_and_two_round_ends()
    {
        var coverage = new Coverage(50, 50);
        foreach (var ends in Seeded.Draw(Point.Array[2], 200))
        {
            var (covered, expected) = (0.0, (4 * Vector2.Distance(ends[0], ends[1])) + (4 * Math.PI));
            coverage.AddSegment(ends[0] + new Vector2(5), ends[1] + new Vector2(5), 4);
            coverage.PaintLine((_, _, _, share) => covered += share);
            Assert.Equal(expected, covered, 0.06 * expected);
        }
    }

    [Fact]
    public void A_simplified_line_passes_near_every_point()
    {
        foreach (var steps in Seeded.Draw(Gen.Int[-30, 30].Array[3, 80], 100))
        {
            Vector2[] points = [.. steps.Select((_, i) => new Vector2(i, steps.Take(i).Sum() / 100f))];
            var line = Polyline.Simplified(points);
            Assert.All(points, point => Assert.True(
                line.Zip(line.Skip(1), (from, to) => Polyline.Distance(point, from, to)).Min() <= Polyline.Tolerance));
        }

        Assert.Equal([new(0, 0), new(2, 2)], Polyline.Simplified([new(0, 0), new(1, 1), new(2, 2)]));
    }

    [Fact]
    public void Each_tick_is_labelled_with_its_own_value()
    {
        foreach (var (low, width, power) in Seeded.Draw(Gen.Select(Gen.Int[-999, 999], Gen.Int[0, 999], Gen.Int[-9, 8]), 500))
        {
            var axis = new Axis("").Holding(low * Math.Pow(10, power), (low + width) * Math.Pow(10, power));
            var (ticks, (least, most)) = (axis.Ticks(5), axis.Range());
            Assert.InRange(ticks.Length, 2, 7);
            foreach (var (value, text) in ticks)
            {
                var read = double.Parse(text.Replace('−', '-').Replace("M", "e6", StringComparison.Ordinal), CultureInfo.InvariantCulture);
                Assert.Equal(value, read, 1e-6 * (most - least));
            }
        }
    }

    [Fact]
    public void A_histogram_counts_every_finite_value_in_its_own_bin()
    {
        foreach (var values in Seeded.Draw(Gen.Double[-50, 50].Array[1, 60], 200))
        {
            var histogram = Histogram.Of([.. values, double.NaN, double.PositiveInfinity]);
            var mean = histogram.Counts.Select((count, bin) => count * (histogram.Start + ((bin + 0.5) * histogram.Width)))
                .Sum() / values.Length;
            Assert.Equal(values.Length, histogram.Counts.Sum());
            Assert.Equal(values.Average(), mean, 0.5001 * histogram.Width);
        }

        Assert.Equal([2, 0, 1], Histogram.Of([3, 5, 3]).Counts);
    }

    [Fact]
    public void A_missing_value_leaves_a_gap_and_not_a_zero()
    {
        var pen = new Pen(new Colour(0x123456));
        var plot = new Plot("", Axis.Time(), Axis.FromZero("")).Line([1, 2, 3, 4, 5], [7, 8, double.NaN, 8, 7], pen);

        var lines = Frame.Draw(plot, 300).Shapes.OfType<Stroke>().Single(stroke => stroke.Pen == pen).Lines;

        Assert.Equal([2, 2], lines.Select(line => line.Length));
        Assert.Equal(lines[0][0].Y, lines[1][1].Y);
    }

    [Fact]
    public void A_palette_keeps_common_colours_exactly_and_blends_within_a_sixteenth()
    {
        int[] pens = [0x000000, 0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7];
        var counts = pens.SelectMany(_ => Enumerable.Range(0, 256), Blend).Distinct().ToDictionary(colour => colour, _ => 1);
        int[] common = [.. pens, 0xFFFFFF, 0xF4F4F4];
        Array.ForEach(common, colour => counts[colour] = 100);
        int[] pixels = [.. counts.SelectMany(each => Enumerable.Repeat(each.Key, each.Value))];
        var (palette, indices) = (new Palette(counts), new byte[pixels.Length]);

        palette.Index([.. pixels.SelectMany(Channels)], indices);

        var entries = palette.Bytes.Chunk(3).ToList();
        Assert.True(counts.Count > 1000 && entries.Count <= 256);
        Assert.All(pixels.Zip(indices), each => Assert.InRange(
            Channels(each.First).Zip(entries[each.Second], (was, now) => Math.Abs(was - now)).Max(),
            0, common.Contains(each.First) ? 0 : 15));

        static byte[] Channels(int colour) => [(byte)(colour >> 16), (byte)(colour >> 8), (byte)colour];

        static int Blend(int pen, int share) => Channels(pen).Aggregate(0, (sum, ink) => (sum << 8) | (255 - ((255 - ink) * share / 255)));
    }

    [Fact]
    public void The_first_forty_variants_all_look_different() =>
        Assert.Equal(40, Enumerable.Range(0, 40).Select(Style.Numbered).Distinct().Count());
}
