using System.Buffers;
using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace IstPlatform.Reports.Drawing;

/// <summary>Paints pictures into pixels, with smooth edges.</summary>
internal sealed class Raster : IDisposable
{
    /// <summary>A letter is drawn once for each of this many positions within a pixel.</summary>
    private const int Phases = 3;

    /// <summary>Rounds a blend that is worked out in 256ths.</summary>
    private const int Half = 128;

    private static readonly ConcurrentDictionary<Letter, Run[]> Letters = new();

    private readonly byte[] pixels;
    private readonly float scale;
    private readonly Dictionary<(int, int), Coverage> coverages = [];
    private Colour colour;
    private (int X, int Y) origin;

    /// <param name="scale">Pixels for each of the picture's own.</param>
    public Raster(Picture picture, float scale)
    {
        this.scale = scale;
        (Width, Height) = Size(picture);
        pixels = ArrayPool<byte>.Shared.Rent(3 * Width * Height);
        pixels.AsSpan(0, 3 * Width * Height).Fill(byte.MaxValue);
        Draw(picture);
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>Red, green and blue of each pixel.</summary>
    public ReadOnlySpan<byte> Row(int y) => pixels.AsSpan(3 * Width * y, 3 * Width);

    public void Dispose() => ArrayPool<byte>.Shared.Return(pixels);

    private static Run[] Trace(Letter letter)
    {
        var room = (int)Math.Ceiling(2 * letter.Size);
        var place = Matrix3x2.CreateScale(letter.Size) * Matrix3x2.CreateTranslation((float)letter.Phase / Phases, 0)
            * Matrix3x2.CreateRotation(letter.Upright ? -MathF.PI / 2 : 0) * Matrix3x2.CreateTranslation(room, room);
        var runs = new List<Run>();
        new Coverage(2 * room, 2 * room).Fill(
            letter.Face[letter.Character].Outlines, place, (x, y, count, share) => runs.Add(new Run(x - room, y - room, count, share)));
        return [.. runs];
    }

    private int Pixel(float length) => (int)MathF.Round(length * scale);

    private (int Width, int Height) Size(Picture picture) => (Pixel(picture.Width), Pixel(picture.Height));

    private void Draw(Picture picture)
    {
        foreach (var shape in picture.Shapes)
        {
            switch (shape is Mark mark ? mark.Outline() : shape)
            {
                case Fill fill:
                    colour = fill.Colour;
                    CoverageOf(picture).Fill(fill.Outlines, Matrix3x2.CreateScale(scale), Paint);
                    break;
                case Stroke stroke:
                    Draw(stroke, CoverageOf(picture));
                    break;
                case Label label:
                    Draw(label);
                    break;
                case Inset inset:
                    var outer = origin;
                    origin = (outer.X + Pixel(inset.At.X), outer.Y + Pixel(inset.At.Y));
                    Draw(inset.Picture);
                    origin = outer;
                    break;
            }
        }
    }

    private Coverage CoverageOf(Picture picture)
    {
        var size = Size(picture);
        return coverages.TryGetValue(size, out var known) ? known : coverages[size] = new Coverage(size.Width, size.Height);
    }

    private void Draw(Stroke stroke, Coverage coverage)
    {
        foreach (var (from, to) in stroke.Lines.SelectMany(line => Polyline.Inked(line, stroke.Pen.Dashes)))
        {
            coverage.AddSegment(from * scale, to * scale, stroke.Pen.Width * scale);
        }

        colour = stroke.Pen.Colour;
        coverage.PaintLine(Paint);
    }

    private void Draw(Label label)
    {
        var (face, size) = (label.Bold ? Typeface.Bold : Typeface.Regular, label.Size * scale);
        var (x, y) = (Pixel(label.At.X), Pixel(label.At.Y));
        var along = -face.Width(label.Text, size) * (int)label.Anchor / 2;
        colour = label.Colour;
        foreach (var character in label.Text)
        {
            var whole = (int)MathF.Floor(along);
            var (left, top) = label.Upright ? (x, y - whole) : (x + whole, y);
            foreach (var run in Letters.GetOrAdd(new Letter(face, character, size, (int)((along - whole) * Phases), label.Upright), Trace))
            {
                Paint(left + run.X, top + run.Y, run.Count, run.Share);
            }

            along += face[character].Advance * size;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Paint(int x, int y, int count, float share)
    {
        (x, y) = (x + origin.X, y + origin.Y);
        if ((uint)y >= Height)
        {
            return;
        }

        var alpha = (int)((share * colour.Opacity * 256) + 0.5f);
        var red = (alpha * (colour.Rgb >> 16)) + Half;
        var green = (alpha * ((colour.Rgb >> 8) & 0xFF)) + Half;
        var blue = (alpha * (colour.Rgb & 0xFF)) + Half;
        var row = pixels.AsSpan(3 * Width * y, 3 * Math.Clamp(x + count, 0, Width));
        for (var at = 3 * Math.Max(x, 0); at < row.Length; at += 3)
        {
            row[at] = (byte)((red + ((256 - alpha) * row[at])) >> 8);
            row[at + 1] = (byte)((green + ((256 - alpha) * row[at + 1])) >> 8);
            row[at + 2] = (byte)((blue + ((256 - alpha) * row[at + 2])) >> 8);
        }
    }

    private readonly record struct Letter(Typeface Face, char Character, float Size, int Phase, bool Upright);

    private readonly record struct Run(int X, int Y, int Count, float Share);
}
