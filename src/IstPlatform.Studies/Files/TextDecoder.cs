using System.Text;
using System.Text.Unicode;
using IstPlatform.Modelling;

namespace IstPlatform.Studies.Files;

internal static class TextDecoder
{
    /// <summary>
    /// UTF-8 or UTF-16, with or without a byte-order mark, and otherwise Windows-1252. Null, with a fault, if it is not text.
    /// </summary>
    public static string? Decode(string file, byte[] bytes, FaultList faults)
    {
        var encoding = bytes switch
        {
            [0xFF, 0xFE, ..] or [not 0, 0, _, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, _, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
        var text = encoding.GetString(bytes).TrimStart('\uFEFF').TrimEnd('\u001A');
        if (text.Contains('\0'))
        {
            faults.Add(file, 0, "it is not a text file; save a table as CSV");
            return null;
        }

        return text;
    }
}
