using System.Numerics;
using System.Runtime.CompilerServices;

namespace IstPlatform.Reports.Drawing;

/// <summary>How much of each pixel one shape covers. It visits only the pixels that the shape comes near.</summary>
internal sealed class Coverage(int width, int height)
{
    private readonly int stride = width + 2;
    private readonly float[] cells = new float[(width + 2) * height];
    private readonly List<int> inked = [];
    private readonly (int From, int To)[] spans = [.. Enumerable.Repeat((int.MaxValue, -1), height)];

    /// <summary>Takes a run of pixels of one row that are covered alike.</summary>
    public delegate void Painter(int x, int y, int count, float share);

    /// <summary>Paints the inside of closed outlines. An outline that runs the other way round is a hole.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Vector2[][] outlines, Matrix3x2 place, Painter paint)
    {
        foreach (var outline in outlines)
        {
            for (var i = 0; i < outline.Length; i++)
            {
                AddEdge(Inside(Vector2.Transform(outline[i], place)), Inside(Vector2.Transform(outline[(i + 1) % outline.Length], place)));
            }
        }

        for (var y = 0; y < height; y++)
        {
            var (x, end) = spans[y];
            var row = cells.AsSpan(y * stride, end + 1);
            for (var sum = 0f; x <= end;)
            {
                sum += row[x];
                row[x] = 0;
                var count = row[(x + 1)..].IndexOfAnyExcept(0) + 1;
                if (count > 0 && x < width && Math.Abs(sum) > 0.002f)
                {
                    paint(x, y, Math.Min(count, width - x), Math.Min(Math.Abs(sum), 1));
                }

                x += Math.Max(count, 1);
            }

            spans[y] = (int.MaxValue, -1);
        }
    }

    /// <summary>Adds a segment with round ends to the line that <see cref="PaintLine"/> paints.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSegment(Vector2 from, Vector2 to, float thickness)
    {
        var reach = (thickness / 2) + 0.5f;
        var along = to - from;
        var inverse = 1 / Math.Max(along.LengthSquared(), 1e-12f);

        // A slanting segment goes in pieces, whose boxes hold few pixels that it misses.
        var pieces = 1 + (int)(Math.Min(Math.Abs(along.X), Math.Abs(along.Y)) / 3);
        for (var piece = 0; piece < pieces; piece++)
        {
            var (a, b) = (from + (along * piece / pieces), from + (along * (piece + 1) / pieces));
            var (low, high) = (Vector2.Min(a, b) - new Vector2(reach - 0.5f), Vector2.Max(a, b) + new Vector2(reach - 0.5f));
            for (var y = Math.Max(0, (int)low.Y); y <= Math.Min(height - 1, (int)high.Y); y++)
            {
                for (var x = Math.Max(0, (int)low.X); x <= Math.Min(width - 1, (int)high.X); x++)
                {
                    var (dx, dy) = (x + 0.5f - from.X, y + 0.5f - from.Y);
                    var t = float.ClampNative(((dx * along.X) + (dy * along.Y)) * inverse, 0, 1);
                    (dx, dy) = (dx - (t * along.X), dy - (t * along.Y));
                    var (share, at) = (reach - MathF.Sqrt((dx * dx) + (dy * dy)), (y * stride) + x);
                    if (share > cells[at])
                    {
                        if (cells[at] == 0)
                        {
                            inked.Add(at);
                        }

                        cells[at] = share;
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PaintLine(Painter paint)
    {
        foreach (var at in inked)
        {
            var (y, x) = Math.DivRem(at, stride);
            paint(x, y, 1, Math.Min(cells[at], 1));
            cells[at] = 0;
        }

        inked.Clear();
    }

    private Vector2 Inside(Vector2 point) => Vector2.Clamp(point, Vector2.Zero, new Vector2(width, height));

    /// <summary>Each cell holds the change in coverage from the pixel on its left, so that a running sum gives the coverage.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEdge(Vector2 from, Vector2 to)
    {
        var (top, bottom, sign) = from.Y < to.Y ? (from, to, 1) : (to, from, -1);
        for (var y = (int)top.Y; y < bottom.Y && top.Y < bottom.Y; y++)
        {
            var (upper, lower) = (Math.Max(y, top.Y), Math.Min(y + 1, bottom.Y));
            var enters = float.Lerp(top.X, bottom.X, (upper - top.Y) / (bottom.Y - top.Y));
            var leaves = float.Lerp(top.X, bottom.X, (lower - top.Y) / (bottom.Y - top.Y));
            var (left, right) = (Math.Min(enters, leaves), Math.Max(enters, leaves));
            var (first, last) = ((int)left, Math.Min((int)right, width));
            for (var x = first; x <= last; x++)
            {
                var (start, end) = (Math.Max(x, left), Math.Min(x + 1, right));
                var rise = sign * (lower - upper) * (first == last ? 1 : (end - start) / (right - left));
                var middle = ((start + end) / 2) - x;
                cells[(y * stride) + x] += rise * (1 - middle);
                cells[(y * stride) + x + 1] += rise * middle;
            }

            spans[y] = (Math.Min(spans[y].From, first), Math.Max(spans[y].To, last + 1));
        }
    }
}
