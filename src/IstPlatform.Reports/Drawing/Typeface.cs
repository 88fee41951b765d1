using System.Collections.Concurrent;
using System.Numerics;
using SixLabors.Fonts;

namespace IstPlatform.Reports.Drawing;

/// <param name="Advance">In ems, like the outlines, whose origin is on the baseline with y downwards.</param>
internal sealed record Glyph(float Advance, Vector2[][] Outlines);

/// <summary>Measures and outlines text in the built-in font, so that no installed font is needed.</summary>
internal sealed class Typeface(string file)
{
    private const float Em = 1000;

    private readonly Lazy<Font> font = new(() => new FontCollection().Add(new MemoryStream(Asset.Bytes(file))).CreateFont(Em));
    private readonly ConcurrentDictionary<char, Glyph> glyphs = new();

    public static Typeface Regular { get; } = new("Roboto-Regular.woff");

    public static Typeface Bold { get; } = new("Roboto-Bold.woff");

    public Glyph this[char letter] => glyphs.GetOrAdd(letter, static (letter, face) => face.Trace(letter), this);

    public float Width(ReadOnlySpan<char> text, float size = Label.UsualSize)
    {
        var width = 0f;
        foreach (var letter in text)
        {
            width += this[letter].Advance;
        }

        return width * size;
    }

    /// <summary>Ends the text with an ellipsis if it is wider than that.</summary>
    public string Shorten(string text, float width, float size = Label.UsualSize) =>
        Width(text, size) <= width ? text : text[..Fitting(text, width - Width("…", size), size)] + "…";

    /// <summary>Breaks text at spaces. The last line that is allowed is shortened.</summary>
    public List<string> Wrap(string text, float width, int mostLines, float size = Label.UsualSize)
    {
        var lines = new List<string>();
        while (lines.Count < mostLines - 1 && Width(text, size) > width)
        {
            var fits = Math.Max(1, Fitting(text, width, size));
            var end = text.LastIndexOf(' ', Math.Min(fits, text.Length - 1)) is > 0 and var space ? space : fits;
            lines.Add(text[..end]);
            text = text[end..].TrimStart();
        }

        return text.Length == 0 ? lines : [.. lines, Shorten(text, width, size)];
    }

    private int Fitting(string text, float width, float size)
    {
        var count = 0;
        while (count < text.Length && (width -= this[text[count]].Advance * size) >= 0)
        {
            count++;
        }

        return count > 0 && char.IsHighSurrogate(text[count - 1]) ? count - 1 : count;
    }

    private Glyph Trace(char letter)
    {
        lock (font)
        {
            var options = new TextOptions(font.Value) { Dpi = 72, KerningMode = KerningMode.None };
            var text = char.IsControl(letter) ? " " : char.IsSurrogate(letter) ? "\uFFFD" : letter.ToString();

            // Between two of these even a space has a width, and their feet show where the baseline is.
            var advance = TextMeasurer.MeasureAdvance($"H{text}H", options).Width - TextMeasurer.MeasureAdvance("HH", options).Width;
            var (tracer, foot) = (new Tracer(), new Tracer());
            TextRenderer.RenderTextTo(tracer, text, options);
            TextRenderer.RenderTextTo(foot, "H", options);
            var origin = new Vector2(0, foot.Outlines[0].Max(point => point.Y));
            return new Glyph(advance / Em, [.. tracer.Outlines.Select(line => line.Select(point => (point - origin) / Em).ToArray())]);
        }
    }

    /// <summary>Turns curves into short lines.</summary>
    private sealed class Tracer : IGlyphRenderer
    {
        private const int Pieces = 4;

        public List<List<Vector2>> Outlines { get; } = [];

        public void MoveTo(Vector2 point) => Outlines.Add([point]);

        public void LineTo(Vector2 point) => Outlines[^1].Add(point);

        public void QuadraticBezierTo(Vector2 secondControlPoint, Vector2 point) => CubicBezierTo(
            Vector2.Lerp(Outlines[^1][^1], secondControlPoint, 2 / 3f), Vector2.Lerp(point, secondControlPoint, 2 / 3f), point);

        public void CubicBezierTo(Vector2 secondControlPoint, Vector2 thirdControlPoint, Vector2 point)
        {
            var start = Outlines[^1][^1];
            for (var piece = 1; piece <= Pieces; piece++)
            {
                var t = (float)piece / Pieces;
                var s = 1 - t;
                LineTo((s * s * s * start) + (3 * s * s * t * secondControlPoint) + (3 * s * t * t * thirdControlPoint)
                    + (t * t * t * point));
            }
        }

        public bool BeginGlyph(in FontRectangle bounds, in GlyphRendererParameters parameters) => true;

        public TextDecorations EnabledDecorations() => TextDecorations.None;

        public void BeginFigure() { }

        public void EndFigure() { }

        public void EndGlyph() { }

        public void BeginText(in FontRectangle bounds) { }

        public void EndText() { }

        public void SetDecoration(TextDecorations textDecorations, Vector2 start, Vector2 end, float thickness) { }
    }
}
