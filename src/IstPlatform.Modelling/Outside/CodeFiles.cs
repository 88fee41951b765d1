using System.Buffers;
using System.Text;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Modelling.Outside;

/// <summary>The hash of a procedure's file, and the receipt that stands in a study for a file that its owner keeps back.</summary>
public static class CodeFiles
{
    private static readonly SearchValues<byte> HexDigits = SearchValues.Create("0123456789abcdef"u8);

    private static ReadOnlySpan<byte> ReceiptStart => "This file of a procedure was kept back by its owner. Its SHA-256 is "u8;

    /// <summary>A text file's line ends do not count. A receipt gives the hash of the file that it stands for.</summary>
    public static Digest HashOf(ReadOnlySpan<byte> content)
    {
        if (IsReceipt(content))
        {
            return Digest.Parse(Encoding.ASCII.GetString(content.Slice(ReceiptStart.Length, 2 * Digest.Size)));
        }

        var text = content.Contains((byte)0) ? null : Encoding.Latin1.GetString(content).Replace("\r\n", "\n", StringComparison.Ordinal);
        return Digest.Of(text is null ? content : Encoding.Latin1.GetBytes(text));
    }

    public static byte[] ReceiptFor(Digest hash) => [.. ReceiptStart, .. Encoding.ASCII.GetBytes($"{hash}\n")];

    public static bool IsReceipt(ReadOnlySpan<byte> content) =>
        content.StartsWith(ReceiptStart) && content[ReceiptStart.Length..].TrimEnd("\r\n"u8) is { Length: 2 * Digest.Size } hash
        && !hash.ContainsAnyExcept(HexDigits);
}
