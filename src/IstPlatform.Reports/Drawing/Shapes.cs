using System.Numerics;

namespace IstPlatform.Reports.Drawing;

/// <param name="Rgb">As 0xRRGGBB.</param>
public readonly record struct Colour(int Rgb, float Opacity = 1)
{
    public static Colour Ink => new(0x1F2933);

    public static Colour Muted => new(0x56626E);

    public static Colour Rule => new(0x9AA5B1);

    public static Colour Grid => new(0xE6EAEE);

    public Colour Faded(float opacity) => this with { Opacity = opacity };
}

/// <summary>Something drawn, in pixels from the top left. The SVG and the PNG of a plot are made from the same shapes.</summary>
public abstract record Shape;

/// <param name="Dashes">Lengths on and off in turn; null for a solid line.</param>
public sealed record Pen(Colour Colour, float Width = 1.6f, float[]? Dashes = null);

public sealed record Stroke(Vector2[][] Lines, Pen Pen) : Shape;

public sealed record Fill(Vector2[][] Outlines, Colour Colour) : Shape
{
    public static Vector2[] Box(Vector2 from, Vector2 to) => [from, new(to.X, from.Y), to, new(from.X, to.Y)];
}

public enum Symbol
{
    Circle,
    Square,
    Triangle,
    Diamond,
    Wedge,
    Ring,
    Cross,
}

/// <param name="Tip">Shown on pointing at it.</param>
/// <param name="ResultId">The result that it stands for.</param>
public sealed record Mark(Vector2 At, Symbol Symbol, Colour Colour, float Radius = 3.5f, string? Tip = null,
    string? ResultId = null) : Shape
{
    private const int CircleCorners = 16;

    /// <summary>The same as a fill or a stroke. The solid symbols have about the same area.</summary>
    public Shape Outline() => Symbol switch
    {
        Symbol.Circle => new Fill([Polygon(CircleCorners, 1, 0)], Colour),
        Symbol.Square => new Fill([Polygon(4, 1.25f, 0.125f)], Colour),
        Symbol.Diamond => new Fill([Polygon(4, 1.3f, 0)], Colour),
        Symbol.Triangle => new Fill([Polygon(3, 1.4f, -0.25f)], Colour),
        Symbol.Wedge => new Fill([Polygon(3, 1.4f, 0.25f)], Colour),
        Symbol.Ring => new Stroke([[.. Polygon(CircleCorners, 1, 0), At + new Vector2(Radius, 0)]], new Pen(Colour, RingWidth)),
        _ => new Stroke([[.. Polygon(2, 1.2f, 0.125f)], [.. Polygon(2, 1.2f, 0.375f)]], new Pen(Colour)),
    };

    public float RingWidth => Math.Min(1.2f, Radius / 2);

    private Vector2[] Polygon(int corners, float size, float turn)
    {
        var points = new Vector2[corners];
        for (var i = 0; i < corners; i++)
        {
            var (sin, cos) = float.SinCosPi(2 * (turn + ((float)i / corners)));
            points[i] = At + (Radius * size * new Vector2(cos, sin));
        }

        return points;
    }
}

public enum Anchor
{
    Start,
    Middle,
    End,
}

/// <param name="At">A point on its baseline.</param>
public sealed record Label(Vector2 At, string Text, Anchor Anchor = Anchor.Start, float Size = Label.UsualSize) : Shape
{
    public const float UsualSize = 11;

    public Colour Colour { get; init; } = Colour.Ink;

    public bool Bold { get; init; }

    /// <summary>Reads from the bottom to the top.</summary>
    public bool Upright { get; init; }
}

/// <summary>Shapes, and others' pictures set among them.</summary>
/// <param name="Description">For those who cannot see it.</param>
public sealed record Picture(float Width, float Height, string Description, IReadOnlyList<Shape> Shapes);

public sealed record Inset(Vector2 At, Picture Picture) : Shape;
