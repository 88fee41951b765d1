using System.Numerics;

namespace IstPlatform.Reports.Drawing;

internal static class Polyline
{
    /// <summary>In pixels: less than a printer shows.</summary>
    public const float Tolerance = 0.12f;

    /// <summary>Drops the points that lie on the line between their neighbours, by Douglas and Peucker's method.</summary>
    public static Vector2[] Simplified(Vector2[] points)
    {
        if (points.Length < 3)
        {
            return points;
        }

        var kept = new List<Vector2> { points[0] };
        var ends = new Stack<int>([points.Length - 1]);
        for (var start = 0; ends.TryPeek(out var end);)
        {
            var (farthest, distance) = (0, Tolerance);
            for (var i = start + 1; i < end; i++)
            {
                var away = Distance(points[i], points[start], points[end]);
                (farthest, distance) = away > distance ? (i, away) : (farthest, distance);
            }

            if (farthest > 0)
            {
                ends.Push(farthest);
            }
            else
            {
                kept.Add(points[start = ends.Pop()]);
            }
        }

        return [.. kept];
    }

    /// <summary>From a point to the nearest point of a segment.</summary>
    public static float Distance(Vector2 point, Vector2 from, Vector2 to)
    {
        var along = to - from;
        var share = Math.Clamp(Vector2.Dot(point - from, along) / Math.Max(along.LengthSquared(), 1e-12f), 0, 1);
        return (point - from - (share * along)).Length();
    }

    /// <summary>The segments that a pen leaves along a line.</summary>
    public static IEnumerable<(Vector2 From, Vector2 To)> Inked(Vector2[] points, float[]? dashes)
    {
        var (dash, left) = (0, dashes?[0] ?? float.PositiveInfinity);
        for (var i = 1; i < points.Length; i++)
        {
            var from = points[i - 1];
            while (Vector2.Distance(from, points[i]) is var length && length > left)
            {
                var to = Vector2.Lerp(from, points[i], left / length);
                if (dash % 2 == 0)
                {
                    yield return (from, to);
                }

                (from, left) = (to, dashes![++dash % dashes.Length]);
            }

            left -= Vector2.Distance(from, points[i]);
            if (dash % 2 == 0)
            {
                yield return (from, points[i]);
            }
        }
    }
}
