using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Seals;

/// <summary>The short name of a result, such as <c>k3f9x2ab7cmq-12</c>.</summary>
/// <param name="Stem">Names one step of one review.</param>
/// <param name="Item">The place, from 1, of a statistic or an area's limit in that step's output; null for the whole output.</param>
public readonly record struct ResultId(string Stem, int? Item = null)
{
    // Crockford's base 32.
    private const string Digits = "0123456789abcdefghjkmnpqrstvwxyz";
    private const int StemLength = 12;

    /// <summary>The stem starts with a letter from g on, so that no spreadsheet reads it as a number.</summary>
    public static ResultId Of(string review, Digest key)
    {
        var bits = BinaryPrimitives.ReadUInt64BigEndian(Digest.Of(Encoding.ASCII.GetBytes($"{review}/{key}")).ToBytes()) | (1UL << 63);
        return new ResultId(string.Concat(Enumerable.Range(0, StemLength).Select(i => Digits[(int)(bits >> (59 - (5 * i))) & 31])));
    }

    /// <summary>Null where the text does not have the form of an id.</summary>
    public static ResultId? Parse(string text) => text.Trim().ToLowerInvariant().Split('-') switch
    {
        [var stem] when IsStem(stem) => new ResultId(stem),
        [var stem, var place] when IsStem(stem) && int.TryParse(place, NumberStyles.None, CultureInfo.InvariantCulture, out var item)
            && item > 0 =>
            new ResultId(stem, item),
        _ => null,
    };

    /// <param name="index">From 0.</param>
    public ResultId At(int index) => this with { Item = index + 1 };

    public override string ToString() => Item is null ? Stem : FormattableString.Invariant($"{Stem}-{Item}");

    private static bool IsStem(string text) => text.Length == StemLength && text.All(Digits.Contains);
}
