using IstPlatform.Reports.Drawing;

namespace IstPlatform.Reports.Plotting;

/// <summary>How one variant is drawn everywhere. Its symbol and dashes tell it apart where its colour cannot.</summary>
public sealed record Style(Colour Colour, Symbol Symbol, float[]? Dashes)
{
    /// <summary>Okabe and Ito's colours, which colour-blind readers can tell apart, with a darker yellow.</summary>
    private static readonly int[] Colours = [0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x7A6A00];

    private static readonly Symbol[] Symbols = [Symbol.Circle, Symbol.Square, Symbol.Triangle, Symbol.Diamond, Symbol.Wedge, Symbol.Cross];
    private static readonly float[]?[] Patterns = [null, [9, 4], [4, 4], [9, 4, 1, 4], [14, 5], [10, 4, 1, 4, 1, 4]];

    /// <summary>For the variant that takes no catch.</summary>
    public static Style Baseline { get; } = new(new Colour(0x3E4C59), Symbol.Ring, [1, 4]);

    /// <summary>For what belongs to no variant, such as a fit. No variant has this colour.</summary>
    public static Style Fitted { get; } = new(new Colour(0x5B5F97), Symbol.Circle, null);

    public static Pen Reference { get; } = new(Colour.Muted, 1, [4, 4]);

    public Pen Pen => new(Colour, 1.6f, Dashes);

    public Pen Solid => new(Colour);

    public Pen Thin => new(Colour.Faded(0.75f), 1);

    public Colour Shade => Colour.Faded(0.2f);

    public Mark Mark => new(default, Symbol, Colour);

    public static Style Numbered(int index) =>
        new(new Colour(Colours[index % Colours.Length]), Symbols[index % Symbols.Length], Patterns[index % Patterns.Length]);
}
