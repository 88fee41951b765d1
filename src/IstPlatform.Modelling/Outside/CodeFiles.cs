using System.Buffers;
using System.Text;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Modelling.Outside;

/// <summary>The hash of a procedure's file, and the receipt that stands in a study for a file that its owner keeps back.</summary>
internal static class CodeFiles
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

        if (content.Contains((byte)0))
        {
            return Digest.Of(content);
        }

        var lines = new ArrayBufferWriter<byte>();
        foreach (var line in content.Split("\r\n"u8))
        {
            lines.Write(line.Start.Value == 0 ? [] : "\n"u8);
            lines.Write(content[line]);
        }

        return Digest.Of(lines.WrittenSpan);
    }

    public static byte[] ReceiptFor(Digest hash) => [.. ReceiptStart, .. Encoding.ASCII.GetBytes($"{hash}\n")];

    public static bool IsReceipt(ReadOnlySpan<byte> content) =>
        content.StartsWith(ReceiptStart) && content[ReceiptStart.Length..].TrimEnd("\r\n"u8) is { Length: 2 * Digest.Size } hash
        && !hash.ContainsAnyExcept(HexDigits);
}
